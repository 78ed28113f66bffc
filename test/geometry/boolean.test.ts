import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Cancelled } from '../../src/foundation/error.js';
import { finish, runTask } from '../../src/foundation/task.js';
import { booleanOp, mergePolygons, sizePolygons } from '../../src/geometry/boolean.js';
import { boxAround, growBox, boxCorners } from '../../src/geometry/box.js';
import { addPoints } from '../../src/geometry/point.js';
import { isOrthogonal, perimeter, type Polygon, polygonHoldsPoint } from '../../src/geometry/polygon.js';
import { circle, isValidResult, points, rectangle, somePolygons, someRectangles, totalArea } from './sample-shapes.js';

const RULES = [
  ['and', (a: boolean, b: boolean) => a && b],
  ['or', (a: boolean, b: boolean) => a || b],
  ['not', (a: boolean, b: boolean) => a && !b],
  ['xor', (a: boolean, b: boolean) => a !== b],
] as const;

const SQUARE_CENTERS = Array.from({ length: 900 }, (_, at) => ({ x: (at % 30) + 0.5, y: Math.floor(at / 30) + 0.5 }));
const raster = (polygons: readonly Polygon[]): boolean[] =>
  SQUARE_CENTERS.map((center) => polygons.some((polygon) => polygonHoldsPoint(polygon, center)));

describe('booleanOp', () => {
  it.each(RULES)('%s of rectangles covers exactly the right squares', (operation, rule) => {
    const property = fc.property(someRectangles, someRectangles, (a, b) => {
      const result = finish(booleanOp(operation, a, b));
      const inB = raster(b);
      const expected = raster(a).map((inA, at) => rule(inA, inB[at]));
      expect(raster(result)).toEqual(expected);
      expect(totalArea(result)).toBe(expected.filter(Boolean).length);
      expect(result.every((polygon) => isValidResult(polygon) && isOrthogonal(polygon))).toBe(true);
      expect(finish(booleanOp('xor', result, finish(mergePolygons(result))))).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it.each([12, 1000, 2 ** 31 - 1])('keeps the identities of area for slanting shapes within %d', (extent) => {
    const property = fc.property(somePolygons(extent), somePolygons(extent), (a, b) => {
      const results = RULES.map(([operation]) => finish(booleanOp(operation, a, b)));
      const [and, or, not, xor] = results.map(totalArea);
      const slack = [...a, ...b].reduce((sum, polygon) => sum + perimeter(polygon), 0);
      expect(results.flat().every(isValidResult)).toBe(true);
      expect(Math.abs(and + xor - or)).toBeLessThanOrEqual(slack);
      expect(Math.abs(and + not - totalArea(finish(mergePolygons(a))))).toBeLessThanOrEqual(slack);
    });
    fc.assert(property, { seed: 2, numRuns: 40 });
  });

  it('keeps an island inside a hole', () => {
    const result = finish(
      booleanOp(
        'xor',
        [rectangle(0, 0, 10, 10), rectangle(0, 0, 1, 1)],
        finish(booleanOp('not', [rectangle(2, 2, 8, 8)], [rectangle(4, 4, 6, 6)])),
      ),
    );
    expect(result.map((polygon) => totalArea([polygon])).sort((a, b) => a - b)).toEqual([4, 64]);
  });

  it('ties a hole to a slanting outline without changing the area', () => {
    const [outline, hole] = [circle(1000, 7, 0.2), circle(300, 5, 0.1)];
    const result = finish(booleanOp('not', [outline], [hole]));
    expect(result.map(isValidResult)).toEqual([true]);
    expect(totalArea(result)).toBe(totalArea([outline]) - totalArea([hole]));
  });

  it('fills both loops of a bow tie', () => {
    expect(totalArea(finish(mergePolygons([points(0, 0, 10, 10, 10, 0, 0, 10)])))).toBe(50);
  });

  it('leaves no trace of tiles on slanting edges', () => {
    const discs = Array.from({ length: 60 }, (_, at) =>
      circle(1000, 23).map((point) => addPoints(point, { x: at * 2003, y: at * 77 })),
    );
    const merged = finish(mergePolygons(discs));
    expect(merged.map((polygon) => polygon.length)).toEqual(discs.map(() => 23));
    expect(totalArea(merged)).toBe(totalArea(discs));
  });

  it('splits a mesh that is too large for one polygon', () => {
    const rows = Array.from({ length: 50 }, (_, at) => rectangle(0, at * 10, 492, at * 10 + 2));
    const columns = Array.from({ length: 50 }, (_, at) => rectangle(at * 10, 0, at * 10 + 2, 492));
    const mesh = finish(booleanOp('or', rows, columns));
    expect(mesh.length).toBeGreaterThan(1);
    expect(mesh.every(isValidResult)).toBe(true);
    expect(totalArea(mesh)).toBe(492 ** 2 - 49 ** 2 * 64);
  });

  it('merges a pile of equal shapes', () => {
    const pile = Array.from({ length: 500 }, () => points(0, 0, 100, 7, 13, 90));
    expect(finish(mergePolygons(pile)).map((polygon) => polygon.length)).toEqual([3]);
  });

  it('can be stopped', async () => {
    await expect(runTask(mergePolygons([circle(100, 8)]), { signal: AbortSignal.abort() })).rejects.toThrow(Cancelled);
  });
});

describe('sizePolygons', () => {
  it('grows rectangles as each would grow alone, and shrinks them as their surroundings would grow', () => {
    const property = fc.property(someRectangles, fc.integer({ min: 1, max: 5 }), (shapes, amount) => {
      const grown = shapes.map((shape) => boxCorners(growBox(boxAround(shape), amount)));
      expect(finish(booleanOp('xor', finish(sizePolygons(shapes, amount)), grown))).toEqual([]);
      const surroundings = finish(booleanOp('not', [rectangle(-9, -9, 40, 40)], shapes));
      const shrunk = finish(booleanOp('not', shapes, finish(sizePolygons(surroundings, amount))));
      expect(finish(booleanOp('xor', finish(sizePolygons(shapes, -amount)), shrunk))).toEqual([]);
    });
    fc.assert(property, { seed: 3, numRuns: 50 });
  });

  it('cuts off sharp corners', () => {
    const [grown] = finish(sizePolygons([points(0, 0, 1000, 0, 0, 1000)], 100));
    expect(grown).toHaveLength(5);
    expect(grown).toEqual(expect.arrayContaining(points(-100, -100, 1100, -100, 1141, 0, 0, 1141, -100, 1100)));
  });

  it('leaves nothing of a shape that is too narrow', () => {
    expect(finish(sizePolygons([circle(100, 40)], -120))).toEqual([]);
    expect(finish(sizePolygons([points(0, 0, 1000, 1000, 990, 1010, -10, 10)], -20))).toEqual([]);
  });
});
