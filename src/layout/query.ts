import { type Box, boxAround, boxesTouch, EVERYWHERE, isEmptyBox, sweepBox } from '../geometry/box.js';
import {
  compose,
  IDENTITY,
  invert,
  poseTransform,
  type Transform,
  transformBox,
  translation,
} from '../geometry/transform.js';
import type { Cell } from './cell.js';
import {
  type Element,
  elementPoints,
  isShape,
  type PlacementElement,
  repeatedFrom,
  shapeOutline,
  transformElement,
} from './element.js';
import { readElement } from './element-codec.js';
import { type ElementTable, FREE_POSE, NODE, PLACEMENT } from './element-table.js';
import { boundsOnLayers, cellExtent, chunkExtent } from './extent.js';
import type { Layer } from './layer.js';
import type { Library } from './library.js';
import { members, offsetBounds, offsetsReaching } from './repetition.js';
import { RowGroups } from './row-groups.js';
import { GROUP_SIZE, ORIENTATIONS, repetitionReach } from './summary.js';

export interface QueryOptions {
  /** Only elements whose box touches this window, in the top cell's coordinates. */
  readonly window?: Box;
  /** How many levels of placements to enter; all unless given. */
  readonly depth?: number;
  readonly layers?: (layer: Layer) => boolean;
  /** Also report each placement, before what it holds. */
  readonly placements?: boolean;
  /** Where the top cell lies: the window and the results are in the coordinates that this leads to. */
  readonly transform?: Transform;
  /** @internal With depth 0: report a repeated element once, as it is stored. */
  readonly keepRepetitions?: boolean;
}

/** One element, or one member of a repeated element, somewhere below the top cell. */
export interface Hit<T extends Element = Element> {
  /** In the coordinates of `cell`, without repetition. */
  readonly element: T;
  readonly cell: Cell;
  readonly id: number;
  /** Which member of the repetition it is; 0 without one. */
  readonly member: number;
  /** From the coordinates of `cell` to those of the top cell. */
  readonly transform: Transform;
  /** The placement through which `cell` was reached. */
  readonly parent?: Hit<PlacementElement>;
}

/** Walks the hierarchy below a cell, depth first, visiting only the chunks and array members in the window. */
export function* query(top: Cell, options: QueryOptions = {}): Generator<Hit> {
  const { window = EVERYWHERE, depth = Infinity, layers, placements = false } = options;
  const { library } = top;
  const wanted = library.layerTable.byId.map((layer) => layers?.(layer) ?? true);
  const filtered = layers && !placements ? boundsOnLayers(top, (id) => wanted[id]) : undefined;
  const boundsOf = (cell: Cell): Box => filtered?.get(cell) ?? (placements ? placeholderBox(cell) : cellExtent(cell));

  function* visit(
    cell: Cell,
    transform: Transform,
    parent: Hit<PlacementElement> | undefined,
    entersPlacements: boolean,
  ): Generator<Hit> {
    const local = transformBox(invert(transform), window);
    for (const chunk of cell.chunks.slice()) {
      // A placement of an empty cell lies outside every extent.
      const mayHoldEmpty =
        placements &&
        chunk.summary.placements.some(
          (id, at) => at % GROUP_SIZE === 0 && isEmptyBox(cellExtent(library.cellsById[id])),
        );
      if (local !== EVERYWHERE && !mayHoldEmpty && !boxesTouch(chunkExtent(library, chunk), local)) continue;
      const table = chunk.table();
      const groups = new RowGroups(table, local);
      for (let index = 0, end = 0; ; index++) {
        if (index >= end) [index, end] = groups.nextRun(index);
        if (index === end) break;
        const kind = table.kinds[index];
        const skipped =
          kind === PLACEMENT
            ? !placements && !entersPlacements
            : !wanted[table.tags[index]] || (kind === NODE && local !== EVERYWHERE);
        if (skipped || chunk.isRemoved(index)) continue;
        const box =
          kind === PLACEMENT
            ? placedRowBox(table, index, boundsOf(library.cellsById[table.tags[index]]))
            : rowBox(table, index);
        const reach = table.repetitionAt[index] ? sweepBox(box, repetitionReach(table, index).offsets) : box;
        if (!boxesTouch(reach, local)) continue;
        const element = readElement(library, table, index);
        const id = chunk.firstId + index;
        if (!element.repetition || options.keepRepetitions) {
          yield { element, cell, id, member: 0, transform, parent };
          continue;
        }
        for (const { index: member, offset } of members(element.repetition, offsetsReaching(box, local))) {
          yield { element: repeatedFrom(element, offset), cell, id, member, transform, parent };
        }
      }
    }
  }

  const stack = [visit(top, options.transform ?? IDENTITY, undefined, depth > 0)];
  while (stack.length > 0) {
    const step = stack[stack.length - 1].next();
    if (step.done) {
      stack.pop();
      continue;
    }
    const hit = step.value;
    if (!isPlacementHit(hit) || placements) yield hit;
    if (isPlacementHit(hit) && stack.length <= depth) {
      stack.push(
        visit(
          library.cellNamed(hit.element.cell),
          compose(hit.transform, poseTransform(hit.element)),
          hit,
          stack.length < depth,
        ),
      );
    }
  }
}

export function isPlacementHit(hit: Hit): hit is Hit<PlacementElement> {
  return hit.element.kind === 'placement';
}

/** The placements that lead from the top cell to a hit. */
export function hitPath(hit: Hit): Hit<PlacementElement>[] {
  const path = [];
  for (let step = hit.parent; step; step = step.parent) path.push(step);
  return path.reverse();
}

/** Every shape, text and node in and below the cell, in the cell's coordinates, with arrays resolved. */
export function* flatElements(top: Cell, options: Omit<QueryOptions, 'placements'> = {}): Generator<Element> {
  for (const { element, transform } of query(top, options))
    yield transform === IDENTITY ? element : transformElement(transform, element);
}

const AT_ORIGIN: Box = { left: 0, bottom: 0, right: 0, top: 0 };

/** A cell's box; for an empty or missing cell, its origin, so that its placements can still be found. */
export function placeholderBox(cell: Cell): Box {
  const extent = cellExtent(cell);
  return isEmptyBox(extent) ? AT_ORIGIN : extent;
}

/** The box around an element with all its members. */
export function elementBounds(library: Library, element: Element): Box {
  const first =
    element.kind === 'placement'
      ? transformBox(poseTransform(element), placeholderBox(library.cellNamed(element.cell)))
      : boxAround(isShape(element) ? shapeOutline(element) : elementPoints(element));
  return sweepBox(first, offsetBounds(element.repetition));
}

export function rowBox({ boxes }: ElementTable, index: number): Box {
  return {
    left: boxes[index * 4],
    bottom: boxes[index * 4 + 1],
    right: boxes[index * 4 + 2],
    top: boxes[index * 4 + 3],
  };
}

export function rowTransform(table: ElementTable, index: number): Transform {
  const orientation = table.boxes[index * 4 + 2];
  if (orientation === FREE_POSE) return poseTransform(table.placementPose(index));
  return compose(translation({ x: table.boxes[index * 4], y: table.boxes[index * 4 + 1] }), ORIENTATIONS[orientation]);
}

function placedRowBox(table: ElementTable, index: number, cellBox: Box): Box {
  return transformBox(rowTransform(table, index), cellBox);
}
