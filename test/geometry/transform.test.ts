import { describe, expect, it } from 'vitest';
import { EMPTY_BOX } from '../../src/geometry/box.js';
import { distance } from '../../src/geometry/point.js';
import {
  compose,
  invert,
  keepsAxes,
  poseTransform,
  transformBox,
  transformPoint,
  transformPose,
  translation,
} from '../../src/geometry/transform.js';

const quarter = poseTransform({ origin: { x: 10, y: 20 }, angle: 90, mirror: true, magnification: 2 });
const slanted = { origin: { x: 3, y: -4 }, angle: 33, mirror: true, magnification: 1.5 };

describe('transforms', () => {
  it('mirror, scale, turn and then move', () => {
    expect(transformPoint(quarter, { x: 1, y: 3 })).toEqual({ x: 16, y: 22 });
    expect(transformPoint(compose(quarter, translation({ x: 1, y: 0 })), { x: 0, y: 3 })).toEqual({ x: 16, y: 22 });
  });

  it('give back their pose and have an inverse', () => {
    const transform = poseTransform(slanted);
    expect(transformPose(transform)).toEqual(slanted);
    expect(distance(transformPoint(compose(invert(transform), transform), { x: 7, y: 9 }), { x: 7, y: 9 })).toBeCloseTo(
      0,
      9,
    );
  });

  it('map boxes', () => {
    expect([keepsAxes(quarter), keepsAxes(poseTransform(slanted))]).toEqual([true, false]);
    expect(transformBox(quarter, { left: 0, bottom: 0, right: 1, top: 3 })).toEqual({
      left: 10,
      bottom: 20,
      right: 16,
      top: 22,
    });
    expect(transformBox(quarter, EMPTY_BOX)).toEqual(EMPTY_BOX);
  });
});
