import { describe, expect, it } from 'vitest';
import { boxAround } from '../../src/geometry/box.js';
import { pathOutline } from '../../src/geometry/path-outline.js';
import { roundPoint } from '../../src/geometry/point.js';
import { area } from '../../src/geometry/polygon.js';
import { points } from './sample-shapes.js';

describe('pathOutline', () => {
  it.each([
    ['flush', 0, 1000],
    ['square', -100, 1100],
    ['round', -100, 1100],
    [{ begin: 30, end: -20 }, -30, 980],
  ] as const)('ends %o', (ends, left, right) => {
    expect(boxAround(pathOutline(points(0, 0, 0, 0, 1000, 0), 200, ends))).toEqual({
      left,
      bottom: -100,
      right,
      top: 100,
    });
  });

  it('puts the points of a round end where KLayout does', () => {
    const outline = pathOutline(points(0, 0, 1000, 0), 200, 'round').map(roundPoint);
    expect(outline.slice(0, 4)).toEqual(points(1010, -100, 1029, -96, 1047, -89, 1064, -78));
  });

  it('mitres a right angle and cuts off a sharper one', () => {
    expect(area(pathOutline(points(0, 0, 1000, 0, 1000, 1000), 200, 'flush'))).toBe(400_000);
    expect(pathOutline(points(0, 0, 1000, 0, 0, 500), 200, 'flush').map(roundPoint)).toEqual(
      points(1100, -100, 1134, 45, 45, 589, -45, 411, 576, 100, 0, 100, 0, -100),
    );
  });
});
