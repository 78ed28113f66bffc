import { ReticleError } from '../foundation/error.js';
import type { Cell } from './cell.js';
import { compareLayers, type Layer } from './layer.js';
import { COUNT, GROUP_SIZE, TEXT_COUNT } from './summary.js';

const CYCLE_NAMES_SHOWN = 12;

/**
 * The roots and all below them, each after the cells it places, leaving out what is `done`. Uses no recursion, so any
 * depth is fine. Throws if cells place each other.
 */
export function bottomUp(roots: Iterable<Cell>, done?: (cell: Cell) => boolean): Cell[] {
  const order: Cell[] = [];
  const finished = new Map<Cell, boolean>();
  const path: { cell: Cell; waiting: Cell[] }[] = [];
  const enter = (cell: Cell): void => {
    if (done?.(cell)) return;
    const state = finished.get(cell);
    if (state === false)
      throw cycleError(
        path.map((step) => step.cell),
        cell,
      );
    if (state) return;
    finished.set(cell, false);
    path.push({ cell, waiting: [...cell.children().keys()].reverse() });
  };
  for (const root of roots) {
    enter(root);
    while (path.length > 0) {
      const { cell, waiting } = path[path.length - 1];
      const child = waiting.pop();
      if (child) {
        enter(child);
      } else {
        finished.set(cell, true);
        order.push(cell);
        path.pop();
      }
    }
  }
  return order;
}

function cycleError(path: Cell[], again: Cell): ReticleError {
  const names = path.slice(path.indexOf(again)).map((cell) => cell.name);
  if (names.length > CYCLE_NAMES_SHOWN)
    names.splice(CYCLE_NAMES_SHOWN, Infinity, `(${names.length - CYCLE_NAMES_SHOWN} more)`);
  return new ReticleError(`cells place each other in a cycle: ${[...names, again.name].join(' > ')}`);
}

/** How often each cell appears when the roots are flattened. */
export function placementCounts(roots: readonly Cell[]): Map<Cell, number> {
  const counts = new Map(roots.map((root) => [root, 1]));
  for (const cell of bottomUp(roots).reverse()) {
    const times = counts.get(cell) ?? 0;
    for (const [child, count] of cell.children()) counts.set(child, (counts.get(child) ?? 0) + times * count);
  }
  return counts;
}

export interface LayerCount extends Layer {
  /** The name that the layout file gives the layer. */
  readonly name?: string;
  readonly shapes: number;
  readonly texts: number;
}

/** Shapes and texts per layer, with each cell counted as often as `times` says. */
export function countLayers(times: Iterable<readonly [Cell, number]>): LayerCount[] {
  const totals = new Map<number, Layer & { name?: string; shapes: number; texts: number }>();
  for (const [cell, count] of times) {
    const { layerTable } = cell.library;
    for (const { summary } of cell.chunks) {
      for (let at = 0; at < summary.layers.length; at += GROUP_SIZE) {
        const id = summary.layers[at];
        let total = totals.get(id);
        if (!total) {
          const name = layerTable.nameOf(layerTable.byId[id]);
          totals.set(
            id,
            (total = { ...layerTable.byId[id], ...(name !== undefined && { name }), shapes: 0, texts: 0 }),
          );
        }
        total.shapes += count * summary.layers[at + COUNT];
        total.texts += count * summary.layers[at + TEXT_COUNT];
      }
    }
  }
  return [...totals.values()].sort(compareLayers);
}
