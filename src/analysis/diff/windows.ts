// Windows are the only places where the flattened geometry of two cells can differ.
import Flatbush from 'flatbush';
import type { Task } from '../../foundation/task.js';
import { type Box, EMPTY_BOX, growBox, sweepBox, uniteBoxes } from '../../geometry/box.js';
import { type Transform, transformBox } from '../../geometry/transform.js';
import type { Cell } from '../../layout/cell.js';
import { members } from '../../layout/repetition.js';
import { GROUP_SIZE, groupBox, POSE } from '../../layout/summary.js';
import { movedBy, placementsOf } from '../placements.js';
import { scaledBox, scaledTransform, type Side } from './sides.js';

export const ALL_LAYERS = -1;

/** In common units. */
export interface Window extends Box {
  /** A layer's key, or ALL_LAYERS. */
  readonly layer: number;
}

/** On the grid, with room for the rounding of what it holds. */
export function windowAround(box: Box, layer: number, margin = 1): Window {
  const { left, bottom, right, top } = growBox(box, margin);
  return { left: Math.floor(left), bottom: Math.floor(bottom), right: Math.ceil(right), top: Math.ceil(top), layer };
}

export function indexBoxes(boxes: readonly Box[]): Flatbush {
  const index = new Flatbush(boxes.length);
  for (const { left, bottom, right, top } of boxes) index.add(left, bottom, right, top);
  index.finish();
  return index;
}

export function onePerLayer(windows: readonly Window[]): Window[] {
  const boxes = new Map<number, Box>();
  for (const window of windows) boxes.set(window.layer, uniteBoxes(boxes.get(window.layer) ?? EMPTY_BOX, window));
  return Array.from(boxes, ([layer, box]) => ({ ...box, layer }));
}

/** The windows of the cells that `cell` places, in its own coordinates. Past `limit` they get fewer and larger. */
export function* inheritedWindows(
  cell: Cell,
  side: Side,
  windowsOf: (child: Cell) => readonly Window[],
  limit: number,
): Task<Window[]> {
  const children = [...cell.children()].filter(([child]) => windowsOf(child).length > 0);
  const fine = new Map(children.map(([child]) => [child, windowsOf(child)]));
  const fits = (windows: typeof fine): boolean =>
    children.reduce((sum, [child, count]) => sum + count * (windows.get(child)?.length ?? 0), 0) <= limit;
  const chosen = fits(fine) ? fine : new Map(children.map(([child]) => [child, onePerLayer(windowsOf(child))]));
  if (!fits(chosen)) return yield* sweptWindows(cell, side, chosen);
  const inherited: Window[] = [];
  for (const { child, transform, repetition } of placementsOf(cell, (each) => chosen.has(each))) {
    for (const { offset } of members(repetition)) {
      const placed = scaledTransform(movedBy(transform, offset), side);
      for (const window of chosen.get(child) ?? []) inherited.push(placedWindow(placed, window));
      yield;
    }
  }
  return inherited;
}

function placedWindow(transform: Transform, window: Window): Window {
  return windowAround(transformBox(transform, window), window.layer, 0);
}

/** One window per layer and chunk, from the summaries alone. */
function* sweptWindows(cell: Cell, side: Side, windows: ReadonlyMap<Cell, readonly Window[]>): Task<Window[]> {
  const swept: Window[] = [];
  for (const { summary } of cell.chunks) {
    const { placements, poses } = summary;
    const inChunk: Window[] = [];
    for (let at = 0; at < placements.length; at += GROUP_SIZE) {
      for (const window of windows.get(cell.library.cellsById[placements[at]]) ?? []) {
        const turned = transformBox(poses[placements[at + POSE]], window);
        inChunk.push(windowAround(sweepBox(turned, scaledBox(groupBox(placements, at), side)), window.layer, 0));
      }
    }
    for (const window of onePerLayer(inChunk)) swept.push(window);
    yield;
  }
  return swept;
}
