import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finish } from '../../src/foundation/task.js';
import { booleanOp, mergePolygons } from '../../src/geometry/boolean.js';
import { pathOutline } from '../../src/geometry/path-outline.js';
import { type Point, roundPoint, scalePoint } from '../../src/geometry/point.js';
import { area, crossesItself, isOrthogonal, perimeter } from '../../src/geometry/polygon.js';
import { splitPath, splitPolygon } from '../../src/geometry/split.js';
import { circle, isValidResult, points, somePolygons, someRectangles, totalArea } from './sample-shapes.js';

describe('splitPolygon', () => {
  it('covers an orthogonal polygon with cut lines exactly', () => {
    const property = fc.property(someRectangles, someRectangles, fc.integer({ min: 4, max: 12 }), (a, b, limit) => {
      const whole = finish(booleanOp('xor', a, b));
      const pieces = whole.flatMap((polygon) => splitPolygon(polygon, limit));
      expect(pieces.every((piece) => piece.length <= limit)).toBe(true);
      expect(totalArea(pieces)).toBe(totalArea(whole));
      expect(finish(booleanOp('xor', pieces, whole))).toEqual([]);
    });
    fc.assert(property, { seed: 4, numRuns: 30 });
  });

  it('keeps to the limit for any slant', () => {
    const property = fc.property(somePolygons(1000), fc.integer({ min: 4, max: 8 }), (shapes, limit) => {
      for (const polygon of finish(mergePolygons(shapes))) {
        const pieces = splitPolygon(polygon, limit);
        expect(pieces.every((piece) => piece.length <= limit && isValidResult(piece))).toBe(true);
        expect(Math.abs(totalArea(pieces) - area(polygon))).toBeLessThan(perimeter(polygon));
      }
    });
    fc.assert(property, { seed: 5, numRuns: 40 });
  });

  it('keeps the exact area of a disc and of a ring', () => {
    const disc = circle(1e7, 1501, 0.3);
    const [ring] = finish(booleanOp('not', [disc], [circle(9e6, 1301, 0.1)]));
    for (const polygon of [disc, ring]) {
      const pieces = splitPolygon(polygon, 500);
      expect(pieces.every((piece) => piece.length <= 500 && isValidResult(piece))).toBe(true);
      expect(totalArea(pieces)).toBe(area(polygon));
    }
  });
});

describe('splitPolygon on long outlines', () => {
  const wire = (count: number, place: (at: number) => Point): Point[] =>
    pathOutline(
      Array.from({ length: count }, (_, at) => place(at)),
      100,
      'flush',
    ).map(roundPoint);
  const spiral = wire(2500, (at) => scalePoint({ x: Math.cos(at / 20), y: Math.sin(at / 20) }, 5000 + 3 * at));
  const side = (at: number): number => (at & 2 ? 300 : -300) * ((at >> 2) + 1);
  const squareSpiral = wire(2500, (at) => ({ x: side(at), y: side(at + 1) }));
  const comb = [
    ...Array.from({ length: 1250 }, (_, at) => points(at * 9, 0, at * 9, -900, at * 9 + 4, -900, at * 9 + 4, 0)).flat(),
    ...points(50_000, 0, 50_000, 20, -9, 20, -9, 0),
  ];
  const [outer, inner] = [circle(1e7, 2501), circle(9e6, 2251)];
  const ring = [...outer, outer[0], inner[0], ...inner.toReversed()];
  // Rounding leaves such loops where the bends of a waveguide meet.
  const looped = circle(1e7, 5000).flatMap(({ x, y }, at) =>
    at % 50 === 7 ? points(x + 3, y, x, y + 3, x - 3, y, x, y - 3).reverse() : { x, y },
  );

  it.each(Object.entries({ spiral, squareSpiral, comb, ring, looped }))('moves no edge of a %s', (_, outline) => {
    const pieces = splitPolygon(outline, 500);
    expect(pieces.length).toBeLessThan(outline.length / 150);
    expect(pieces.every((piece) => piece.length <= 500)).toBe(true);
    expect(pieces.every(isOrthogonal)).toBe(isOrthogonal(outline));
    expect(pieces.some(crossesItself)).toBe(outline === looped);
    expect(totalArea(pieces)).toBe(area(outline));
  });

  it('cuts a wire that runs over itself without uniting it', () => {
    const coil = wire(1500, (at) => ({ x: at * 9 + 3000 * Math.cos(at / 20), y: 3000 * Math.sin(at / 20) }));
    const pieces = splitPolygon(coil, 500);
    expect(pieces.every((piece) => piece.length <= 500)).toBe(true);
    expect(totalArea(pieces)).toBe(area(coil));
  });

  it('keeps a hole open whose cut line passes outside the shape', () => {
    const letterU = points(0, 90, 0, 0, 90, 0, 90, 90, 60, 90, 60, 30, 30, 30, 30, 90, 0, 90);
    const outline = [...letterU, ...points(70, 60, 80, 60, 80, 50, 70, 50, 70, 60)];
    for (const limit of [6, 9, 12])
      expect(finish(booleanOp('xor', splitPolygon(outline, limit), [outline]))).toEqual([]);
  });
});

describe('splitPath', () => {
  it('lets neighbouring pieces share a segment', () => {
    const path = points(0, 0, 1, 0, 1, 1, 2, 1, 2, 2, 3, 2, 3, 3);
    expect(splitPath(path, 4)).toEqual([path.slice(0, 4), path.slice(2, 6), path.slice(4)]);
    expect(splitPath(path, 7)).toEqual([path]);
  });
});
