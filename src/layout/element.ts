import { type Box, boxAround, boxCorners } from '../geometry/box.js';
import { type PathEnds, pathOutline } from '../geometry/path-outline.js';
import { addPoints, type Point, roundPoint, roundToGrid } from '../geometry/point.js';
import {
  compose,
  keepsAxes,
  type Pose,
  poseTransform,
  type Transform,
  transformPoint,
  transformPose,
  translation,
} from '../geometry/transform.js';
import type { Layer } from './layer.js';
import { type Repetition, transformRepetition } from './repetition.js';

/** GDSII numbers its properties; OASIS names them and allows several values. */
export type Property =
  | { readonly attribute: number; readonly value: string }
  | { readonly name: string; readonly values: readonly (string | number)[]; readonly standard?: boolean };

/** Records that only GDSII has, kept so that an edited element loses nothing. */
export interface GdsAttributes {
  readonly flags?: number;
  readonly plex?: number;
  /** Stored as BOX, not as BOUNDARY. */
  readonly boxRecord?: boolean;
  /** The "absolute" bits of STRANS. Like other tools, Reticle keeps them but does not apply them. */
  readonly absoluteBits?: number;
  /** Font, alignment and stroke of a text. */
  readonly presentation?: number;
  readonly textPathType?: number;
  readonly textWidth?: number;
}

interface ElementBase {
  readonly repetition?: Repetition;
  readonly properties?: readonly Property[];
  readonly gds?: GdsAttributes;
}

export interface BoxElement extends ElementBase {
  readonly kind: 'box';
  readonly layer: Layer;
  readonly box: Box;
}

/** The first point is not repeated at the end. */
export interface PolygonElement extends ElementBase {
  readonly kind: 'polygon';
  readonly layer: Layer;
  readonly points: readonly Point[];
}

/** A wire. One point with round ends is a circle. A negative width is GDSII's "absolute" width. */
export interface PathElement extends ElementBase {
  readonly kind: 'path';
  readonly layer: Layer;
  readonly points: readonly Point[];
  readonly width: number;
  readonly ends: PathEnds;
}

export interface TextElement extends ElementBase, Pose {
  readonly kind: 'text';
  readonly layer: Layer;
  readonly text: string;
}

/** GDSII's electrical node. It is kept, but neither drawn nor counted. */
export interface NodeElement extends ElementBase {
  readonly kind: 'node';
  readonly layer: Layer;
  readonly points: readonly Point[];
}

/** A placed cell; with a repetition, an array. */
export interface PlacementElement extends ElementBase, Pose {
  readonly kind: 'placement';
  readonly cell: string;
}

export type Shape = BoxElement | PolygonElement | PathElement;

/** Coordinates are whole database units. */
export type Element = Shape | TextElement | NodeElement | PlacementElement;

export function isShape(element: Element): element is Shape {
  return element.kind === 'box' || element.kind === 'polygon' || element.kind === 'path';
}

/** The points that define an element: corners, vertices, centre line or origin. */
export function elementPoints(element: Element): readonly Point[] {
  if (element.kind === 'box') return boxCorners(element.box);
  return 'points' in element ? element.points : [element.origin];
}

/** The polygon that a shape (or the first member of a repeated one) covers, on the grid. */
export function shapeOutline(shape: Shape): readonly Point[] {
  return shape.kind === 'path'
    ? pathOutline(shape.points, shape.width, shape.ends).map(roundPoint)
    : elementPoints(shape);
}

/** The result is rounded to the grid. A box that is turned off the axes becomes a polygon. */
export function transformElement(transform: Transform, element: Element): Element {
  const moved = transformFirstMember(transform, element);
  return element.repetition ? { ...moved, repetition: transformRepetition(transform, element.repetition) } : moved;
}

function transformFirstMember(transform: Transform, element: Element): Element {
  const place = (point: Point): Point => roundPoint(transformPoint(transform, point));
  switch (element.kind) {
    case 'box': {
      const { box, ...rest } = element;
      const points = boxCorners(box).map(place);
      return keepsAxes(transform) ? { ...element, box: boxAround(points) } : { ...rest, kind: 'polygon', points };
    }
    case 'polygon':
    case 'node':
      return { ...element, points: element.points.map(place) };
    case 'path': {
      const scale = (length: number): number => roundToGrid(length * Math.hypot(transform.xx, transform.yx));
      const ends =
        typeof element.ends === 'object'
          ? { begin: scale(element.ends.begin), end: scale(element.ends.end) }
          : element.ends;
      return { ...element, points: element.points.map(place), width: scale(element.width), ends };
    }
    default: {
      const onlyMoves = transform.xx === 1 && transform.yy === 1 && transform.xy === 0;
      if (onlyMoves)
        return { ...element, origin: roundPoint(addPoints(element.origin, { x: transform.dx, y: transform.dy })) };
      const pose = transformPose(compose(transform, poseTransform(element)));
      return { ...element, ...pose, origin: roundPoint(pose.origin) };
    }
  }
}

/** The element moved by an offset, with another repetition or none. */
export function repeatedFrom<T extends Element>(element: T, offset: Point, repetition?: Repetition): T {
  const { repetition: replaced, ...single } = element;
  if (!replaced && !repetition && offset.x === 0 && offset.y === 0) return element;
  const moved = transformFirstMember(translation(offset), single as T) as T;
  return repetition ? { ...moved, repetition } : moved;
}
