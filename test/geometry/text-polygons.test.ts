import { describe, expect, it } from 'vitest';
import { finish } from '../../src/foundation/task.js';
import { mergePolygons, sizePolygons } from '../../src/geometry/boolean.js';
import { boxAround } from '../../src/geometry/box.js';
import { roundPoint } from '../../src/geometry/point.js';
import { textPolygons } from '../../src/geometry/text-polygons.js';
import { isValidResult, totalArea } from './sample-shapes.js';

const PRINTABLE = Array.from({ length: 94 }, (_, at) => String.fromCharCode(33 + at));

describe('textPolygons', () => {
  it('draws each character differently, from valid polygons that neither overlap nor hang by a corner', () => {
    const drawings = PRINTABLE.map((character) => {
      const polygons = textPolygons(character, 6800).map((polygon) => polygon.map(roundPoint));
      expect(polygons.every(isValidResult), character).toBe(true);
      expect(totalArea(finish(mergePolygons(polygons))), character).toBe(totalArea(polygons));
      for (const amount of [-200, 50])
        expect(finish(sizePolygons(polygons, amount)), character).toHaveLength(polygons.length);
      return JSON.stringify(textPolygons(`H${character}`, 1));
    });
    expect(new Set(drawings).size).toBe(PRINTABLE.length);
  });

  it('starts at the origin, with capitals of the given height and later lines below', () => {
    expect(boxAround(textPolygons('CHIP 7', 3).flat())).toMatchObject({ left: 0, bottom: 0, top: 3 });
    const [first, second] = textPolygons('H\nH', 3).map(boxAround);
    expect(second).toMatchObject({ left: 0, bottom: 0 });
    expect(first.bottom).toBeGreaterThan(second.top);
  });

  it('names a character that it lacks', () => {
    expect(() => textPolygons('5 µm', 1)).toThrow('"µ" (U+00B5)');
    expect(() => textPolygons('\x1b', 1)).toThrow('character U+001B');
  });
});
