// The library API. Everything exported here is kept working in later releases.
import { finish, runTask, type TaskOptions } from './foundation/task.js';
import * as booleans from './geometry/boolean.js';
import type { Point } from './geometry/point.js';
import type { Polygon } from './geometry/polygon.js';
import type { Layer } from './layout/layer.js';
import type { Library } from './layout/library.js';
import { readLayout, writeLayout } from './formats/layout-file.js';

export { ReticleError } from './foundation/error.js';
export type { Progress } from './foundation/task.js';

export type { Box } from './geometry/box.js';
export { boxAround } from './geometry/box.js';
export { lShape, rectShape, sShape, tShape, uShape, xShape } from './geometry/letter-shapes.js';
export type { PathEnds } from './geometry/path-outline.js';
export { type Point, roundPoint } from './geometry/point.js';
export { area, centroid, isOrthogonal, perimeter, type Polygon } from './geometry/polygon.js';
export { addTips, anchorShape, roundCorners } from './geometry/shape-edits.js';
export { textPolygons } from './geometry/text-polygons.js';
export { compose, invert, type Pose, poseTransform, type Transform, transformPoint } from './geometry/transform.js';

export type { Cell } from './layout/cell.js';
export type {
  BoxElement,
  Element,
  GdsAttributes,
  NodeElement,
  PathElement,
  PlacementElement,
  PolygonElement,
  Property,
  Shape,
  TextElement,
} from './layout/element.js';
export { isShape, shapeOutline, transformElement } from './layout/element.js';
export type { LayerCount } from './layout/hierarchy.js';
export type { Layer } from './layout/layer.js';
export { type LayoutFormat, Library, type LibraryOptions } from './layout/library.js';
export { elementBounds, flatElements, type Hit, hitPath, query, type QueryOptions } from './layout/query.js';
export {
  type GridRepetition,
  type ListRepetition,
  type Member,
  members,
  type Repetition,
} from './layout/repetition.js';

export type { GdsRecord } from './formats/gds/record.js';
export { readGdsRecords, writeGdsRecords } from './formats/gds/record-stream.js';

export interface OpenOptions extends TaskOptions {
  /** Read a damaged file as far as it goes; `library.damage` then says where it ends. */
  readonly partial?: boolean;
}

export interface SaveOptions extends TaskOptions {
  /** Only this cell and all below it. */
  readonly cell?: string;
  /** Resolve every placement and array, without holding the result in memory. */
  readonly flatten?: boolean;
  /** The layer that each layer is written as; undefined leaves it out. */
  readonly mapLayer?: (layer: Layer) => Layer | undefined;
}

/** Opens GDSII, OASIS or CIF, gzipped or not. Cells are decoded on demand, so `close` the library when done. */
export function openLayout(path: string, options: OpenOptions = {}): Promise<Library> {
  return runTask(readLayout(path, { partial: options.partial }), options);
}

/** Saves atomically, in the format that the suffix names. Resolves to notes on what that format could not hold. */
export function saveLayout(library: Library, path: string, options: SaveOptions = {}): Promise<string[]> {
  const { cell, flatten, mapLayer } = options;
  return runTask(writeLayout(library, path, { cell, flatten, mapLayer }), options);
}

/** On whole coordinates. Holes in the result are joined to their outline by cut lines. */
export function booleanOp(
  operation: 'and' | 'or' | 'not' | 'xor',
  a: readonly Polygon[],
  b: readonly Polygon[],
): Point[][] {
  return finish(booleans.booleanOp(operation, a, b));
}

export function mergePolygons(polygons: readonly Polygon[]): Point[][] {
  return finish(booleans.mergePolygons(polygons));
}

/** Merges, then grows with mitred corners. A negative distance shrinks. */
export function sizePolygons(polygons: readonly Polygon[], distance: number): Point[][] {
  return finish(booleans.sizePolygons(polygons, distance));
}
