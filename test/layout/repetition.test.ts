import fc from 'fast-check';
import { expect, it } from 'vitest';
import { boxAround, boxHoldsPoint } from '../../src/geometry/box.js';
import { addPoints, ORIGIN } from '../../src/geometry/point.js';
import { poseTransform } from '../../src/geometry/transform.js';
import {
  memberCount,
  memberOffset,
  members,
  offsetBounds,
  type Repetition,
  transformRepetition,
  withoutMembers,
} from '../../src/layout/repetition.js';
import { grid } from './elements.js';

const coordinate = fc.integer({ min: -40, max: 40 });
const point = fc.tuple(coordinate, coordinate).map(([x, y]) => ({ x, y }));
const side = fc.integer({ min: 1, max: 6 });
const repetitions = (divisor: number): fc.Arbitrary<Repetition> => {
  const step = point.map(({ x, y }) => ({ x: x / divisor, y: y / divisor }));
  return fc.oneof(
    fc.record({ columns: side, rows: side, columnStep: step, rowStep: step }),
    fc.array(point).map((offsets) => ({ offsets: [ORIGIN, ...offsets] })),
  );
};
const all = (repetition: Repetition) =>
  Array.from({ length: memberCount(repetition) }, (_, index) => ({ index, offset: memberOffset(repetition, index) }));

it('finds the members in a window, also where steps are not whole', () => {
  const property = fc.property(
    fc.oneof(repetitions(1), repetitions(4)),
    fc.tuple(point, point).map(boxAround),
    (repetition, window) => {
      expect([...members(repetition, window)]).toEqual(
        all(repetition).filter(({ offset }) => boxHoldsPoint(window, offset)),
      );
      expect(offsetBounds(repetition)).toEqual(boxAround(all(repetition).map(({ offset }) => offset)));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it('goes straight to a member of a vast grid', () => {
  const found = members(grid(1e7, 1e7, [10, 0], [0, 10]), { left: 5e7, bottom: 9e7, right: 5e7 + 5, top: 9e7 + 5 });
  expect([...found]).toEqual([{ index: 9e13 + 5e6, offset: { x: 5e7, y: 9e7 } }]);
});

it('leaves exactly the other members when some are taken out', () => {
  const property = fc.property(repetitions(1), fc.array(fc.nat()), (repetition, picks) => {
    const taken = new Set(picks.map((pick) => pick % memberCount(repetition)));
    const rest = withoutMembers(repetition, taken).flatMap((part) =>
      [...members(part.repetition)].map(({ offset }) => addPoints(part.offset, offset)),
    );
    expect(rest).toEqual(all(repetition).flatMap(({ index, offset }) => (taken.has(index) ? [] : [offset])));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(withoutMembers(grid(1000, 1000, [1, 0], [0, 1]), new Set([500_500]))).toHaveLength(4);
});

it('turns steps without moving them', () => {
  const turn = poseTransform({ origin: { x: 7, y: 7 }, angle: 90 });
  expect(transformRepetition(turn, grid(2, 3, [10, 1], [0, 20]))).toEqual(grid(2, 3, [-1, 10], [-20, 0]));
});
