import { expect, it } from 'vitest';
import { type PlacedMarkers, placeMarkers } from '../../src/analysis/marker-places.js';
import type { Marker } from '../../src/formats/markers/marker.js';
import { finish } from '../../src/foundation/task.js';
import { IDENTITY, translation } from '../../src/geometry/transform.js';
import { box, grid, layout, place, points } from './layouts.js';

const library = layout({
  LEAF: [box(0, 0, 10, 10)],
  BLOCK: [place('LEAF', 5000, 0, { angle: 90, ...grid(3, 1, 100) })],
  TOP: [place('BLOCK', 0, 20_000), place('BLOCK', 0, 40_000)],
});

function marker(cell: string, placements?: Marker['placements']): Marker {
  return { cell, placements, shapes: [{ points: points(1, 0, 2, 0), closed: false }], note: 'n' };
}

function placed(topCell: string | undefined, shown: string, ...markers: Marker[]): PlacedMarkers {
  const file = { topCell, rules: [{ name: 'M1.a', description: 'width', markers }] };
  return finish(placeMarkers(file, library, library.cell(shown)!));
}

const starts = ({ rules }: PlacedMarkers): unknown[] =>
  rules[0].markers.map(({ shapes, placements }) => [shapes[0]?.points[0].x, shapes[0]?.points[0].y, placements]);

it("uses the file's placements, or else the layout's", () => {
  const inFile = marker('LEAF', [translation({ x: 7, y: 8 }), IDENTITY]);
  const result = placed('TOP', 'TOP', marker('TOP', [IDENTITY]), inFile, marker('LEAF'));
  expect(starts(result)).toEqual([
    [1000, 0, 1],
    [8000, 8000, 2],
    [5000, 21_000, 6],
  ]);
  expect(result.rules[0]).toMatchObject({ name: 'M1.a', description: 'width', count: 3 });
  expect(result.rules[0].markers[2].box).toEqual({ left: 5000, bottom: 21_000, right: 5000, top: 22_000 });
  expect(result.warnings).toEqual([]);
});

it('places the results of a block within the chip', () => {
  const result = placed('BLOCK', 'TOP', marker('BLOCK', [IDENTITY]), marker('LEAF', [translation({ x: 7, y: 0 })]));
  expect(starts(result)).toEqual([
    [1000, 20_000, 2],
    [8000, 20_000, 2],
  ]);
});

it('places the results of the chip within a block', () => {
  const result = placed('TOP', 'BLOCK', marker('TOP', [IDENTITY]), marker('LEAF', [translation({ x: 5, y: 40 })]));
  expect(starts(result)).toEqual([
    [1000, -20_000, 1],
    [5000, 1000, 3],
  ]);
});

it('takes an unnamed or unknown top cell to be the one shown', () => {
  expect(starts(placed(undefined, 'TOP', marker('')))).toEqual([[1000, 0, 1]]);
  const result = placed('OTHER', 'TOP', marker('OTHER', [IDENTITY]));
  expect(starts(result)).toEqual([[1000, 0, 1]]);
  expect(result.warnings).toEqual([expect.stringContaining('"OTHER", which is not in the layout')]);
});

it('counts markers whose cell cannot be found, and warns', () => {
  const { rules, warnings } = placed('TOP', 'TOP', marker('GONE\x1b'), marker('GONE\x1b'));
  expect(rules[0]).toMatchObject({ count: 2, markers: [{ box: undefined, placements: 0 }, {}] });
  expect(warnings).toEqual(['cell "GONE\\x1b" is not placed in "TOP": 2 markers have no position']);
});
