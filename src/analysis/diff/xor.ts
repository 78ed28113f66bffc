// The XOR of two cells within some windows, a tile at a time so that memory stays bounded.
import type { Task } from '../../foundation/task.js';
import { booleanOp } from '../../geometry/boolean.js';
import {
  type Box,
  boxAround,
  boxCenter,
  boxCorners,
  boxHeight,
  boxHoldsBox,
  boxWidth,
  EMPTY_BOX,
  intersectBoxes,
  uniteBoxes,
} from '../../geometry/box.js';
import type { Polygon } from '../../geometry/polygon.js';
import { type FlatShape, FlatShapes, type Source } from './flat-shapes.js';
import type { Version } from './result.js';
import { ALL_LAYERS, indexBoxes, type Window } from './windows.js';

export interface XorPiece {
  readonly layer: number;
  readonly only: Version;
  readonly points: Polygon;
  readonly box: Box;
}

export interface XorPieces {
  readonly pieces: XorPiece[];
  readonly complete: boolean;
}

/** What may still be spent. Work is counted in boxes flattened. */
export interface Allowance {
  work: number;
  /** Corners of result polygons. */
  corners: number;
}

/** Small tiles waste least when one proves too full, unless each has to pass over a great many rows. */
const MIN_TILE_LOAD = 8000;
const MAX_TILE_LOAD = 200_000;
const MAX_TILE_WINDOWS = 4000;
/** A corner in a boolean takes about as long as flattening this many boxes. */
const BOOLEAN_WORK = 2;

export function* xorInWindows(
  sources: readonly [old: Source, new: Source],
  windows: readonly Window[],
  allowance: Allowance,
  label: string,
): Task<XorPieces> {
  const pieces: XorPiece[] = [];
  const waiting = windows.length > 0 ? [{ windows, share: 1 }] : [];
  let [fraction, complete, load] = [0, true, MIN_TILE_LOAD];
  for (let tile = waiting.pop(); tile; tile = waiting.pop()) {
    if (allowance.work <= 0 || allowance.corners <= 0) return { pieces, complete: false };
    yield { label, fraction };
    const flat = tile.windows.length <= MAX_TILE_WINDOWS ? new FlatShapes(tile.windows, load) : undefined;
    const fits =
      flat && (yield* flat.collect(sources[0], allowance.work)) && (yield* flat.collect(sources[1], allowance.work));
    allowance.work -= flat?.work ?? tile.windows.length;
    if (!fits) {
      const parts = quarters(tile.windows);
      for (const part of parts) waiting.push({ windows: part, share: tile.share / parts.length });
      complete &&= parts.length > 0;
      continue;
    }
    load = Math.min(MAX_TILE_LOAD, Math.max(load, flat.rowWork));
    for (const [layer, shapes] of differingLayers(flat)) {
      const within = tile.windows.filter((window) => window.layer === layer || window.layer === ALL_LAYERS);
      for (const only of ['old', 'new'] as const) {
        const polygons = yield* underLabel(onlyIn(only, shapes, within, allowance), label, fraction);
        for (const points of polygons) {
          if (allowance.corners <= 0) return { pieces, complete: false };
          allowance.corners -= points.length;
          pieces.push({ layer, only, points, box: boxAround(points) });
        }
      }
    }
    fraction += tile.share;
  }
  return { pieces, complete };
}

/** Shows the progress of the whole instead of that of a step. */
function* underLabel<T>(task: Task<T>, label: string, fraction: number): Task<T> {
  for (let step = task.next(); ; step = task.next()) {
    if (step.done) return step.value;
    yield { label, fraction };
  }
}

/** Nothing if the windows lie within one square of the grid. */
function quarters(windows: readonly Window[]): Window[][] {
  const bounds = windows.reduce<Box>(uniteBoxes, EMPTY_BOX);
  const [width, height] = [boxWidth(bounds), boxHeight(bounds)];
  if (Math.max(width, height) <= 1) return [];
  const center = boxCenter(bounds);
  const xs = [bounds.left, width * 2 > height ? Math.floor(center.x) : bounds.left, bounds.right];
  const ys = [bounds.bottom, height * 2 > width ? Math.floor(center.y) : bounds.bottom, bounds.top];
  const parts = [0, 1].flatMap((row) =>
    [1, 0].map((column) => {
      const part = { left: xs[column], right: xs[column + 1], bottom: ys[row], top: ys[row + 1] };
      return windows.flatMap((window) => {
        const box = intersectBoxes(window, part);
        return boxWidth(box) > 0 && boxHeight(box) > 0 ? { ...box, layer: window.layer } : [];
      });
    }),
  );
  return parts.filter((part) => part.length > 0);
}

function differingLayers({ shapes }: FlatShapes): Map<number, FlatShape[]> {
  const layers = new Map<number, FlatShape[]>();
  for (const shape of shapes.values())
    if (shape.old !== shape.new && !layers.has(shape.layer)) layers.set(shape.layer, []);
  for (const shape of shapes.values()) layers.get(shape.layer)?.push(shape);
  return layers;
}

/** What one side's own shapes cover within the windows, and nothing of the other side does. */
function* onlyIn(
  only: Version,
  shapes: readonly FlatShape[],
  windows: readonly Box[],
  allowance: Allowance,
): Task<Polygon[]> {
  const other = only === 'old' ? 'new' : 'old';
  const own = shapes.filter((shape) => !shape[other]);
  if (own.length === 0 || windows.length === 0) return [];
  const ownIndex = indexBoxes(own.map(({ box }) => box));
  const covering: Polygon[] = [];
  for (const [at, { box, points, [other]: isThere }] of shapes.entries()) {
    if (isThere && ownIndex.search(box.left, box.bottom, box.right, box.top).length > 0) covering.push(points);
    if (at % 256 === 0) yield;
  }
  const outlines = own.map(({ points }) => points);
  for (const { length } of [...outlines, ...covering]) allowance.work -= length * BOOLEAN_WORK;

  // Outside the windows the other side was not collected, so what is left there means nothing.
  const windowIndex = indexBoxes(windows);
  const inside: Polygon[] = [];
  const crossing: Polygon[] = [];
  const crossed = new Set<Box>();
  for (const points of yield* booleanOp('not', outlines, covering)) {
    const box = boxAround(points);
    const near = windowIndex.search(box.left, box.bottom, box.right, box.top).map((at) => windows[at]);
    if (near.some((window) => boxHoldsBox(window, box))) inside.push(points);
    else if (near.length > 0) {
      crossing.push(points);
      for (const window of near) crossed.add(window);
    }
    yield;
  }
  if (crossing.length === 0) return inside;
  return inside.concat(yield* booleanOp('and', crossing, Array.from(crossed, boxCorners)));
}
