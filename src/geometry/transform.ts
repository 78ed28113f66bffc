import { tidy } from '../foundation/numbers.js';
import { type Box, isEmptyBox } from './box.js';
import type { Point } from './point.js';

/** As in GDSII: mirror y to -y, scale, turn counter-clockwise by `angle` degrees, then move to `origin`. */
export interface Pose {
  readonly origin: Point;
  readonly angle?: number;
  readonly mirror?: boolean;
  readonly magnification?: number;
}

/** An affine map: x' = xx·x + xy·y + dx, y' = yx·x + yy·y + dy. */
export interface Transform {
  readonly xx: number;
  readonly xy: number;
  readonly yx: number;
  readonly yy: number;
  readonly dx: number;
  readonly dy: number;
}

export const IDENTITY: Transform = { xx: 1, xy: 0, yx: 0, yy: 1, dx: 0, dy: 0 };

const QUARTER_COSINES = [1, 0, -1, 0];

export function translation({ x, y }: Point): Transform {
  return { xx: 1, xy: 0, yx: 0, yy: 1, dx: x, dy: y };
}

/** Degrees from 0 up to 360. */
export function normalAngle(degrees: number): number {
  return degrees >= 0 && degrees < 360 ? degrees + 0 : ((degrees % 360) + 360) % 360;
}

/** Exact for multiples of 90 degrees. */
export function poseTransform({ origin, angle = 0, mirror = false, magnification = 1 }: Pose): Transform {
  const quarters = normalAngle(angle) / 90;
  const exact = Number.isInteger(quarters);
  const cos = magnification * (exact ? QUARTER_COSINES[quarters] : Math.cos((angle * Math.PI) / 180));
  const sin = magnification * (exact ? QUARTER_COSINES[(quarters + 3) % 4] : Math.sin((angle * Math.PI) / 180));
  return { xx: cos, xy: mirror ? sin : 0 - sin, yx: sin, yy: mirror ? 0 - cos : cos, dx: origin.x, dy: origin.y };
}

/** The pose of a transform that keeps angles, without the last digits' rounding noise. */
export function transformPose(transform: Transform): Required<Pose> {
  const degrees = (Math.atan2(transform.yx, transform.xx) * 180) / Math.PI;
  return {
    origin: { x: transform.dx, y: transform.dy },
    angle: normalAngle(Number(normalAngle(degrees).toFixed(9))),
    mirror: transform.xx * transform.yy - transform.xy * transform.yx < 0,
    magnification: tidy(Math.hypot(transform.xx, transform.yx)),
  };
}

/** `inner` first, then `outer`. */
export function compose(outer: Transform, inner: Transform): Transform {
  return {
    xx: outer.xx * inner.xx + outer.xy * inner.yx,
    xy: outer.xx * inner.xy + outer.xy * inner.yy,
    yx: outer.yx * inner.xx + outer.yy * inner.yx,
    yy: outer.yx * inner.xy + outer.yy * inner.yy,
    dx: outer.xx * inner.dx + outer.xy * inner.dy + outer.dx,
    dy: outer.yx * inner.dx + outer.yy * inner.dy + outer.dy,
  };
}

export function invert({ xx, xy, yx, yy, dx, dy }: Transform): Transform {
  const determinant = xx * yy - xy * yx;
  return {
    xx: yy / determinant,
    xy: -xy / determinant,
    yx: -yx / determinant,
    yy: xx / determinant,
    dx: (xy * dy - yy * dx) / determinant,
    dy: (yx * dx - xx * dy) / determinant,
  };
}

/** Whether upright boxes stay upright. */
export function keepsAxes({ xx, xy, yx, yy }: Transform): boolean {
  return (xy === 0 && yx === 0) || (xx === 0 && yy === 0);
}

export function transformPoint(transform: Transform, { x, y }: Point): Point {
  return {
    x: transform.xx * x + transform.xy * y + transform.dx,
    y: transform.yx * x + transform.yy * y + transform.dy,
  };
}

/** Maps a difference between points: turned and scaled, not moved. */
export function transformVector(transform: Transform, { x, y }: Point): Point {
  return { x: transform.xx * x + transform.xy * y, y: transform.yx * x + transform.yy * y };
}

/** The upright box around the transformed box. Empty and boundless boxes stay as they are. */
export function transformBox(transform: Transform, box: Box): Box {
  if (isEmptyBox(box) || box.left === -Infinity) return box;
  const { xx, xy, yx, yy, dx, dy } = transform;
  const { left, bottom, right, top } = box;
  return {
    left: dx + xx * (xx > 0 ? left : right) + xy * (xy > 0 ? bottom : top),
    bottom: dy + yx * (yx > 0 ? left : right) + yy * (yy > 0 ? bottom : top),
    right: dx + xx * (xx > 0 ? right : left) + xy * (xy > 0 ? top : bottom),
    top: dy + yx * (yx > 0 ? right : left) + yy * (yy > 0 ? top : bottom),
  };
}
