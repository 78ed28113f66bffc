// Elements as lines, for selections, rubber bands and ghosts.
import type { Rgb } from '../foundation/color.js';
import { printable } from '../foundation/file-string.js';
import { type Box, boxCorners, EVERYWHERE } from '../geometry/box.js';
import { pathOutline } from '../geometry/path-outline.js';
import { addPoints, type Point } from '../geometry/point.js';
import { poseTransform, type Transform, transformPoint } from '../geometry/transform.js';
import { type Element, elementPoints } from '../layout/element.js';
import type { Library } from '../layout/library.js';
import { elementBounds, placeholderBox } from '../layout/query.js';
import { members, offsetsReaching } from '../layout/repetition.js';

/** A line, or with `text` a caption at its first point. */
export interface Stroke {
  readonly points: readonly Point[];
  readonly closed?: boolean;
  readonly dashed?: boolean;
  readonly text?: string;
  readonly color?: Rgb;
}

/** A larger repetition is sketched as its box and first member. */
const MOST_MEMBERS = 400;

function firstMember(library: Library, element: Element): Stroke[] {
  switch (element.kind) {
    case 'path':
      return [{ points: pathOutline(element.points, element.width, element.ends), closed: true }];
    case 'text':
      return [{ points: [element.origin], text: printable(element.text) }];
    case 'placement': {
      const pose = poseTransform(element);
      const corners = boxCorners(placeholderBox(library.cellNamed(element.cell))).map((corner) =>
        transformPoint(pose, corner),
      );
      const towards = (to: Point, share: number): Point => ({
        x: corners[0].x + (to.x - corners[0].x) * share,
        y: corners[0].y + (to.y - corners[0].y) * share,
      });
      // The lopsided cut across the cell's lower left corner shows how it is turned and mirrored.
      return [{ points: corners, closed: true }, { points: [towards(corners[1], 0.4), towards(corners[3], 0.2)] }];
    }
    default:
      return [{ points: elementPoints(element), closed: true }];
  }
}

/** `window` is in the element's coordinates. */
export function sketchElement(library: Library, element: Element, window: Box = EVERYWHERE): Stroke[] {
  const { repetition, ...single } = element;
  const first = firstMember(library, element);
  if (!repetition) return first;
  const strokes: Stroke[] = [];
  let count = 0;
  for (const { offset } of members(repetition, offsetsReaching(elementBounds(library, single), window))) {
    if (++count > MOST_MEMBERS)
      return [...first, { points: boxCorners(elementBounds(library, element)), closed: true, dashed: true }];
    strokes.push(
      ...first.map((stroke) => ({ ...stroke, points: stroke.points.map((point) => addPoints(point, offset)) })),
    );
  }
  return strokes;
}

export function transformStrokes(transform: Transform, strokes: readonly Stroke[]): Stroke[] {
  return strokes.map((stroke) => ({
    ...stroke,
    points: stroke.points.map((point) => transformPoint(transform, point)),
  }));
}
