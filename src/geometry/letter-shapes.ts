// Each shape fills a box of `width` by `height` with its lower left at the origin, and runs counter-clockwise.
import type { Point } from './point.js';
import { requireLess, requirePositive } from './shape-parameters.js';

/** The outline that runs level to the next x, then upright to the next y, in turn. */
function staircase(xs: readonly number[], ys: readonly number[]): Point[] {
  return ys.flatMap((y, at) => [
    { x: xs[at], y },
    { x: xs[(at + 1) % xs.length], y },
  ]);
}

export function rectShape(width: number, height: number): Point[] {
  requirePositive({ width, height });
  return staircase([0, width], [0, height]);
}

/** A leg on the left and a foot along the bottom. */
export function lShape(width: number, height: number, leg: number, foot: number): Point[] {
  requirePositive({ width, height, leg, foot });
  requireLess('leg', leg, 'the width', width);
  requireLess('foot', foot, 'the height', height);
  return staircase([0, width, leg], [0, foot, height]);
}

/** A bar along the top and a centred stem. */
export function tShape(width: number, height: number, stem: number, bar: number): Point[] {
  requirePositive({ width, height, stem, bar });
  requireLess('stem', stem, 'the width', width);
  requireLess('bar', bar, 'the height', height);
  return staircase([(width - stem) / 2, (width + stem) / 2, width, 0], [0, height - bar, height, height - bar]);
}

/** A centred upright cross. */
export function xShape(width: number, height: number, arm: number): Point[] {
  requirePositive({ width, height, arm });
  requireLess('arm', arm, 'the width', width);
  requireLess('arm', arm, 'the height', height);
  const [left, right, low, high] = [(width - arm) / 2, (width + arm) / 2, (height - arm) / 2, (height + arm) / 2];
  return staircase([left, right, width, right, left, 0], [0, low, high, height, high, low]);
}

/** Open at the top. */
export function uShape(width: number, height: number, wall: number): Point[] {
  requirePositive({ width, height, wall });
  requireLess('wall', wall, 'half the width', width / 2);
  requireLess('wall', wall, 'the height', height);
  return staircase([0, width, width - wall, wall], [0, height, wall, height]);
}

/** Three bars, joined at the upper left and the lower right. */
export function sShape(width: number, height: number, segment: number): Point[] {
  requirePositive({ width, height, segment });
  requireLess('segment', segment, 'the width', width);
  requireLess('segment', segment, 'a third of the height', height / 3);
  return staircase(
    [0, width, segment, width, 0, width - segment],
    [0, (height + segment) / 2, height - segment, height, (height - segment) / 2, segment],
  );
}
