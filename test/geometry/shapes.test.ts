import { describe, expect, it } from 'vitest';
import { boxAround } from '../../src/geometry/box.js';
import { lShape, rectShape, sShape, tShape, uShape, xShape } from '../../src/geometry/letter-shapes.js';
import { ORIGIN } from '../../src/geometry/point.js';
import { area, crossesItself, polygonHoldsPoint, signedArea } from '../../src/geometry/polygon.js';
import { addTips, anchorShape, roundCorners } from '../../src/geometry/shape-edits.js';
import { points } from './sample-shapes.js';

describe('letter shapes', () => {
  it.each([
    ['rectangle', rectShape(10, 20), 200, { x: 5, y: 5 }],
    ['L', lShape(10, 20, 2, 3), 64, { x: 1, y: 19 }],
    ['T', tShape(10, 20, 2, 3), 64, { x: 1, y: 19 }],
    ['X', xShape(10, 20, 2), 56, { x: 1, y: 10 }],
    ['U', uShape(10, 20, 2), 92, { x: 5, y: 1 }],
    ['S', sShape(10, 20, 2), 88, { x: 1, y: 15 }],
  ])('%s fills its box', (_, shape, expected, inside) => {
    expect(signedArea(shape)).toBe(expected);
    expect(boxAround(shape)).toEqual({ left: 0, bottom: 0, right: 10, top: 20 });
    expect(polygonHoldsPoint(shape, inside)).toBe(true);
  });

  it.each([
    ['height', () => rectShape(1, NaN)],
    ['leg', () => lShape(4, 4, 4, 1)],
    ['bar', () => tShape(4, 4, 1, 5)],
    ['arm', () => xShape(9, 4, 4)],
    ['wall', () => uShape(4, 9, 2)],
    ['segment', () => sShape(9, 6, 2)],
    ['inner', () => roundCorners(rectShape(1, 1), 1, -1)],
    ['points', () => roundCorners(points(0, 0, 1, 1), 1, 1)],
    ['sides', () => addTips(rectShape(4, 4), 'Q', 1, 1)],
    ['sides', () => addTips(points(0, 0, 4, 0, 2, 2), 'T', 1, 1)],
    ['width', () => addTips(rectShape(4, 4), 'T', 1, 5)],
    ['where', () => anchorShape(rectShape(4, 4), 'T', ORIGIN)],
  ])('an impossible %s is named', (name, make) => {
    expect(make).toThrow(new RegExp(`^${name} `));
  });
});

describe('shape edits', () => {
  it('round convex and concave corners by their own radius, whichever way the shape winds', () => {
    for (const shape of [lShape(20, 20, 10, 10), lShape(20, 20, 10, 10).reverse()]) {
      expect(area(roundCorners(shape, 2, 0))).toBeCloseTo(300 - 20 * (1 - Math.PI / 4), 1);
      expect(area(roundCorners(shape, 0, 2))).toBeCloseTo(300 + 4 * (1 - Math.PI / 4), 1);
    }
  });

  it('reduce a radius that does not fit', () => {
    const disc = roundCorners(rectShape(2, 2), 50, 0);
    expect(disc).toHaveLength(64);
    expect(area(disc)).toBeCloseTo(Math.PI, 1);
    expect(crossesItself(disc)).toBe(false);
  });

  it('put a tip on every outermost edge of a side', () => {
    const tipped = addTips(uShape(10, 20, 2).reverse(), 'TL', 3, 1);
    expect(area(tipped)).toBe(92 + 9);
    expect(boxAround(tipped)).toEqual({ left: -3, bottom: 0, right: 10, top: 23 });
  });

  it.each([
    ['TL', 0, -4],
    ['BR', -2, 0],
    ['RS', -2, -2],
    ['BS', -1, 0],
    ['C', -1, -2],
  ])('anchor at %s', (where, left, bottom) => {
    expect(boxAround(anchorShape(rectShape(2, 4), where, ORIGIN))).toMatchObject({ left, bottom });
  });
});
