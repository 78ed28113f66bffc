// Flattens the shapes that touch some windows, and notes which of the two sides has each.
import type Flatbush from 'flatbush';
import type { Task } from '../../foundation/task.js';
import {
  type Box,
  boxAround,
  boxCorners,
  boxesTouch,
  boxHeight,
  boxWidth,
  growBox,
  sweepBox,
} from '../../geometry/box.js';
import { pathOutline } from '../../geometry/path-outline.js';
import { type Point, roundPoint, scalePoint } from '../../geometry/point.js';
import type { Polygon } from '../../geometry/polygon.js';
import {
  compose,
  IDENTITY,
  invert,
  type Transform,
  transformBox,
  transformPoint,
  translation,
} from '../../geometry/transform.js';
import type { Cell } from '../../layout/cell.js';
import type { Chunk } from '../../layout/chunk.js';
import { type ElementTable, PATH, PLACEMENT, POLYGON } from '../../layout/element-table.js';
import { cellExtent, chunkExtent } from '../../layout/extent.js';
import { rowBox, rowTransform } from '../../layout/query.js';
import { members, offsetsReaching } from '../../layout/repetition.js';
import { COUNT, GROUP_SIZE, groupBox, repetitionReach } from '../../layout/summary.js';
import { movedBy, placesAny } from '../placements.js';
import { Hash, outlineRoom } from './hash.js';
import type { Side } from './sides.js';
import { ALL_LAYERS, indexBoxes, type Window } from './windows.js';

export interface FlatShape {
  readonly layer: number;
  readonly points: Polygon;
  readonly box: Box;
  old: boolean;
  new: boolean;
}

/** A cell to flatten. */
export interface Source {
  readonly side: Side;
  readonly cell: Cell;
  /** Whether to enter a placed cell. */
  enters(child: Cell): boolean;
}

/** Yielded by a walk: a cell to enter, or nothing for a pause. */
type Step = readonly [cell: Cell, toTop: Transform] | undefined;

/** Shapes this near to a window are taken too, so that rounding at its edge cannot show. */
const MARGIN = 2;
/** Work is counted in boxes flattened. Passing over a row or adding a corner costs less. */
const ROW_WORK = 1 / 32;
const MEMBER_WORK = 1 / 2;
const CORNER_WORK = 1 / 8;
const WORK_PER_STEP = 500;
const MAX_CORNERS = 2_000_000;

export class FlatShapes {
  readonly shapes = new Map<number, FlatShape>();
  work = 0;
  /** The part of the work that each smaller area would have to do again. */
  rowWork = 0;
  /** Shapes and placements that are small beside the area, and so would be fewer in a part of it. */
  private load = 0;
  private corners = 0;
  private nextPause = WORK_PER_STEP;
  private readonly index: Flatbush;
  private readonly bounds: Box;
  private readonly layers: ReadonlySet<number>;
  private readonly hash = new Hash();

  constructor(
    private readonly windows: readonly Window[],
    private readonly maxLoad: number,
  ) {
    const index = (this.index = indexBoxes(windows.map((window) => growBox(window, MARGIN))));
    this.bounds = { left: index.minX, bottom: index.minY, right: index.maxX, top: index.maxY };
    this.layers = new Set(windows.map(({ layer }) => layer));
  }

  /** Returns false if there is too much, or if it takes more than `maxWork` in all. */
  *collect(source: Source, maxWork: number): Task<boolean> {
    const { scale } = source.side;
    const stack = [this.walk(source, source.cell, { ...IDENTITY, xx: scale, yy: scale })];
    while (stack.length > 0) {
      if (this.load > this.maxLoad || this.corners > MAX_CORNERS || this.work > maxWork) return false;
      const step = stack[stack.length - 1].next();
      if (step.done) stack.pop();
      else if (step.value) stack.push(this.walk(source, ...step.value));
      if (this.work < this.nextPause) continue;
      this.nextPause = this.work + WORK_PER_STEP;
      yield;
    }
    return true;
  }

  private wants(layer: number): boolean {
    return this.layers.has(ALL_LAYERS) || this.layers.has(layer);
  }

  /** With ALL_LAYERS, whether the box touches any window. */
  private touches(box: Box, layer: number): boolean {
    if (!boxesTouch(box, this.bounds)) return false;
    const found = this.index.search(box.left, box.bottom, box.right, box.top);
    if (layer === ALL_LAYERS) return found.length > 0;
    return found.some((at) => this.windows[at].layer === layer || this.windows[at].layer === ALL_LAYERS);
  }

  private mayMatter({ side, enters }: Source, cell: Cell, chunk: Chunk, toTop: Transform): boolean {
    const touches = (box: Box, layer: number): boolean => this.touches(transformBox(toTop, growBox(box, 1)), layer);
    const { layers } = chunk.summary;
    for (let at = 0; at < layers.length; at += GROUP_SIZE) {
      const layer = side.layerKeys[layers[at]];
      if (layers[at + COUNT] > 0 && this.wants(layer) && touches(groupBox(layers, at), layer)) return true;
    }
    return placesAny(cell, chunk, enters) && touches(chunkExtent(cell.library, chunk), ALL_LAYERS);
  }

  private *walk(source: Source, cell: Cell, toTop: Transform): Generator<Step> {
    const { side } = source;
    const local = growBox(transformBox(invert(toTop), this.bounds), 1);
    for (const chunk of cell.chunks) {
      this.work += 1;
      if (!this.mayMatter(source, cell, chunk, toTop)) continue;
      const table = chunk.table();
      this.work += table.count * ROW_WORK;
      if (cell === source.cell) this.rowWork += table.count * ROW_WORK;
      for (let index = 0; index < table.count; index++) {
        const kind = table.kinds[index];
        const child = kind === PLACEMENT ? cell.library.cellsById[table.tags[index]] : undefined;
        const layer = child ? ALL_LAYERS : side.layerKeys[table.tags[index]];
        if (!(child ? source.enters(child) : kind <= POLYGON && this.wants(layer)) || chunk.isRemoved(index)) continue;
        const pose = child ? rowTransform(table, index) : IDENTITY;
        const box = growBox(child ? transformBox(pose, cellExtent(child)) : rowBox(table, index), 1);
        const reach = table.repetitionAt[index] ? sweepBox(box, repetitionReach(table, index).offsets) : box;
        if (!boxesTouch(reach, local) || !this.touches(transformBox(toTop, reach), layer)) continue;
        const repetition = table.repetition(index);
        const outlines = child ? [] : rowOutlines(table, index, side.scale);
        const load = this.isLarge(transformBox(toTop, box)) ? 0 : 1;
        for (const { offset } of members(repetition, offsetsReaching(box, local))) {
          const moved = repetition ? compose(toTop, translation(offset)) : toTop;
          this.work += MEMBER_WORK;
          this.load += load;
          if (!repetition || this.touches(transformBox(moved, box), layer)) {
            if (child) yield [child, compose(toTop, movedBy(pose, offset))];
            for (const outline of outlines) this.add(side, layer, outline, moved);
          }
          if (this.work >= this.nextPause) yield;
        }
      }
      yield;
    }
  }

  private isLarge(box: Box): boolean {
    return boxWidth(box) * 2 > boxWidth(this.bounds) && boxHeight(box) * 2 > boxHeight(this.bounds);
  }

  private add({ version }: Side, layer: number, outline: Polygon, toTop: Transform): void {
    this.work += outline.length * CORNER_WORK;
    this.corners += outline.length;
    const points = outline.map((point) => roundPoint(transformPoint(toTop, point)));
    const xy = outlineRoom(points.length);
    points.forEach(({ x, y }, at) => {
      xy[at * 2] = x;
      xy[at * 2 + 1] = y;
    });
    const { key } = this.hash.start(layer).addOutline(xy, points.length);
    let shape = this.shapes.get(key);
    if (!shape) this.shapes.set(key, (shape = { layer, points, box: boxAround(points), old: false, new: false }));
    shape[version] = true;
  }
}

/** What a shape covers, in its library's units, with corners on the common grid. */
function rowOutlines(table: ElementTable, index: number, scale: number): Polygon[] {
  const kind = table.kinds[index];
  if (kind === POLYGON) return [table.points(index)];
  if (kind !== PATH) return [boxCorners(rowBox(table, index))];
  const [points, ends] = [table.points(index), table.pathEnds(index)];
  // The edges of a wire of odd width lie between grid lines. KLayout and OASIS both move them outwards.
  const width = (Math.ceil(Math.round(Math.abs(table.pathWidth(index)) * scale) / 2) * 2) / scale;
  // OASIS has no round ends. It is given a flush wire and two circles instead, so that is what is compared.
  const outlines =
    ends === 'round'
      ? [
          pathOutline(points, width, 'flush'),
          pathOutline(points.slice(0, 1), width, ends),
          pathOutline(points.slice(-1), width, ends),
        ]
      : [pathOutline(points, width, ends)];
  const onGrid = (point: Point): Point => scalePoint(roundPoint(scalePoint(point, scale)), 1 / scale);
  return outlines.map((outline) => outline.map(onGrid));
}
