import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finish } from '../../src/foundation/task.js';
import { booleanOp, mergePolygons } from '../../src/geometry/boolean.js';
import { area, perimeter } from '../../src/geometry/polygon.js';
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

describe('splitPath', () => {
  it('lets neighbouring pieces share a segment', () => {
    const path = points(0, 0, 1, 0, 1, 1, 2, 1, 2, 2, 3, 2, 3, 3);
    expect(splitPath(path, 4)).toEqual([path.slice(0, 4), path.slice(2, 6), path.slice(4)]);
    expect(splitPath(path, 7)).toEqual([path]);
  });
});
