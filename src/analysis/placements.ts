import type { Task } from '../foundation/task.js';
import { addPoints, type Point } from '../geometry/point.js';
import { compose, IDENTITY, type Transform } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import type { Chunk } from '../layout/chunk.js';
import { PLACEMENT } from '../layout/element-table.js';
import { rowTransform } from '../layout/query.js';
import type { Repetition } from '../layout/repetition.js';
import { GROUP_SIZE } from '../layout/summary.js';

export interface Placement {
  readonly child: Cell;
  /** Of the first member. */
  readonly transform: Transform;
  readonly repetition: Repetition | undefined;
}

export function movedBy(transform: Transform, offset: Point): Transform {
  const { x, y } = addPoints({ x: transform.dx, y: transform.dy }, offset);
  return { ...transform, dx: x, dy: y };
}

export function placesAny(cell: Cell, { summary }: Chunk, wanted: (child: Cell) => boolean): boolean {
  for (let at = 0; at < summary.placements.length; at += GROUP_SIZE)
    if (wanted(cell.library.cellsById[summary.placements[at]])) return true;
  return false;
}

/** A cell's own placements of some cells. Chunks that have none are not decoded. */
export function* placementsOf(cell: Cell, wanted: (child: Cell) => boolean): Generator<Placement> {
  for (const chunk of cell.chunks) {
    if (!placesAny(cell, chunk, wanted)) continue;
    const table = chunk.table();
    for (let index = 0; index < table.count; index++) {
      if (table.kinds[index] !== PLACEMENT || chunk.isRemoved(index)) continue;
      const child = cell.library.cellsById[table.tags[index]];
      if (wanted(child)) yield { child, transform: rowTransform(table, index), repetition: table.repetition(index) };
    }
  }
}

/** Where each wanted cell is first placed in `top`, by the shortest route. Cells that are not below it are left out. */
export function* firstPlacements(top: Cell, wanted: Iterable<Cell>): Task<Map<Cell, Transform>> {
  const parents = new Map([[top, top]]);
  for (const cell of parents.keys()) {
    for (const child of cell.children().keys()) if (!parents.has(child)) parents.set(child, cell);
    yield;
  }
  const routes = new Map<Cell, Set<Cell>>();
  const onRoute = new Set(wanted);
  for (const cell of onRoute) {
    const parent = parents.get(cell);
    if (!parent || cell === top) continue;
    routes.set(parent, (routes.get(parent) ?? new Set<Cell>()).add(cell));
    onRoute.add(parent);
  }
  const placed = new Map([[top, IDENTITY]]);
  for (const [cell, toTop] of placed) {
    const waiting = routes.get(cell);
    if (!waiting) continue;
    for (const { child, transform } of placementsOf(cell, (each) => waiting.has(each))) {
      waiting.delete(child);
      placed.set(child, compose(toTop, transform));
      yield;
    }
  }
  return placed;
}
