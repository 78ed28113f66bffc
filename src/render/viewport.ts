import { type Box, boxCenter, boxHeight, boxWidth, isEmptyBox } from '../geometry/box.js';
import { ORIGIN, type Point } from '../geometry/point.js';
import type { Transform } from '../geometry/transform.js';

/** Dots in a character. A character is about twice as high as wide, so a dot is square. */
export const DOTS_ACROSS = 2;
export const DOTS_DOWN = 4;

/** A window on the layout, `width` by `height` square dots or pixels. */
export interface Viewport {
  readonly center: Point;
  readonly unitsPerDot: number;
  readonly width: number;
  readonly height: number;
  /** How much taller than square the picture is drawn; 1 unless given. */
  readonly stretch?: number;
}

const EMPTY_UNITS_PER_DOT = 100;

/** Centred, with no margin. */
export function fitViewport(box: Box, width: number, height: number): Viewport {
  if (isEmptyBox(box)) return { center: ORIGIN, unitsPerDot: EMPTY_UNITS_PER_DOT, width, height };
  const unitsPerDot = Math.max(boxWidth(box) / width, boxHeight(box) / height) || EMPTY_UNITS_PER_DOT;
  return { center: boxCenter(box), unitsPerDot, width, height };
}

export function viewportWindow({ center, unitsPerDot, width, height, stretch = 1 }: Viewport): Box {
  const [across, up] = [(width * unitsPerDot) / 2, (height * unitsPerDot) / stretch / 2];
  return { left: center.x - across, bottom: center.y - up, right: center.x + across, top: center.y + up };
}

/** From database units to dots, counted from the top left. */
export function dotTransform({ center, unitsPerDot, width, height, stretch = 1 }: Viewport): Transform {
  const scale = 1 / unitsPerDot;
  return {
    xx: scale,
    xy: 0,
    yx: 0,
    yy: -scale * stretch,
    dx: width / 2 - center.x * scale,
    dy: height / 2 + center.y * scale * stretch,
  };
}

/** The character that shows a point. It may lie outside the viewport. */
export function characterAt(viewport: Viewport, { x, y }: Point): { column: number; row: number } {
  const { xx, yy, dx, dy } = dotTransform(viewport);
  return { column: Math.floor((xx * x + dx) / DOTS_ACROSS), row: Math.floor((yy * y + dy) / DOTS_DOWN) };
}
