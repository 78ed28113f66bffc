import { describe, expect, it } from 'vitest';
import {
  area,
  asBox,
  centroid,
  crossesItself,
  isOrthogonal,
  perimeter,
  polygonHoldsPoint,
  signedArea,
  simplifyPolygon,
} from '../../src/geometry/polygon.js';
import { circle, points, rectangle } from './sample-shapes.js';

const L = points(0, 0, 4, 0, 4, 2, 2, 2, 2, 4, 0, 4);
const FRAME = points(0, 0, 3, 0, 3, 3, 3, 6, 6, 6, 6, 3, 3, 3, 3, 0, 9, 0, 9, 9, 0, 9);

describe('polygons', () => {
  it('are measured', () => {
    expect([area(L), signedArea(L.toReversed()), perimeter(L), area(FRAME)]).toEqual([12, -12, 16, 72]);
    expect(centroid(L)).toEqual({ x: 5 / 3, y: 5 / 3 });
    expect([isOrthogonal(L), isOrthogonal(circle(9, 5))]).toEqual([true, false]);
  });

  it('stay exact across the whole range of coordinates', () => {
    const far = 2 ** 31 - 1;
    const sliver = points(0, 0, far, far - 1, far - 1, far - 2);
    expect(area(sliver)).toBe(0.5);
    expect(simplifyPolygon(sliver)).toEqual(sliver);
  });

  it('hold their edges but not their holes', () => {
    const held = points(1, 1, 9, 9, 3, 4, 3, 1, 4, 4, 10, 0, -1, 3).map((point) => polygonHoldsPoint(FRAME, point));
    expect(held).toEqual([true, true, true, true, false, false, false]);
  });

  it('lose repeated, collinear and closing points', () => {
    expect(simplifyPolygon(points(1, 0, 2, 0, 2, 0, 2, 2, 0, 2, 0, 0, 1, 0))).toEqual(points(2, 0, 2, 2, 0, 2, 0, 0));
    expect(simplifyPolygon(points(0, 0, 1, 1, 5, 5))).toEqual([]);
  });

  it('are recognised as boxes', () => {
    expect(asBox(rectangle(1, 2, 3, 4).reverse())).toEqual({ left: 1, bottom: 2, right: 3, top: 4 });
    expect([asBox(L), asBox(rectangle(0, 0, 0, 4))]).toEqual([undefined, undefined]);
  });

  it.each([
    ['a bow tie', points(0, 0, 2, 2, 2, 0, 0, 2), true],
    ['a bow tie with its knot on a vertex', points(0, 0, 1, 1, 2, 2, 2, 0, 1, 1, 0, 2), true],
    ['an orthogonal loop', points(0, 0, 4, 0, 4, 3, 1, 3, 1, 2, 3, 2, 3, 5, 0, 5), true],
    ['an outline drawn twice', [...L, ...L], true],
    ['a cut line', FRAME, false],
    ['a corner touching an edge', points(0, 0, 4, 0, 4, 4, 2, 0, 0, 4), false],
    ['a circle of 100,000 points', circle(1e9, 100_000), false],
  ])('crossesItself judges %s', (_, polygon, expected) => {
    expect(crossesItself(polygon)).toBe(expected);
  });
});
