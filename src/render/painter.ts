// Walks the hierarchy onto a raster. Whatever has more shapes than dots is drawn from a cached coverage instead.
import { finish, type Task } from '../foundation/task.js';
import { boxesTouch, boxHeight, boxWidth, isEmptyBox } from '../geometry/box.js';
import { type Transform, transformBox } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import type { Chunk } from '../layout/chunk.js';
import { type ElementTable, PLACEMENT } from '../layout/element-table.js';
import { cellExtent, chunkExtent, type Extent } from '../layout/extent.js';
import type { Library } from '../layout/library.js';
import type { ChunkListener } from '../layout/library-builder.js';
import { GROUP_SIZE } from '../layout/summary.js';
import { Coverage } from './coverage.js';
import { borrowRaster, cachedCoverage, finestCoverage, keepCoverage } from './coverage-cache.js';
import { CELL_BOXES } from './layer-style.js';
import { HIDDEN, type Raster } from './raster.js';
import { paintShapes, strokeBox } from './shape-painter.js';
import { type Stamp, Stamps } from './stamps.js';
import { VisibleMembers } from './visible-members.js';

/** A coverage pays when it has this many shapes for each pixel. */
const SHAPES_PER_PIXEL = 3;
/** Larger ones cost more to build than they save, since the cells within have coverages of their own. */
const MOST_PIXELS = 1024;
/** Shapes piled this high on each pixel get a coverage of any size up to the second limit. */
const PILED_SHAPES_PER_PIXEL = 4096;
const MOST_PILED_PIXELS = 1 << 16;
/** Chunks with at least this many elements get a coverage while their file is read. */
const PRIMED_ELEMENTS = 1000;
const PIXELS_PER_PAUSE = 50_000;

/** Work that yields other work to be done first, so that a deep hierarchy needs no deep call stack. */
type Steps = Generator<Steps | undefined, void, unknown>;

const members = new VisibleMembers();

export interface PaintOptions {
  /** Levels of placements to enter. Cells below are outlined on CELL_BOXES. */
  readonly depth: number;
  /** Prefer a coverage that is too coarse to decoding and drawing a large chunk. */
  readonly draft?: boolean;
}

export function paintCell(
  raster: Raster,
  cell: Cell,
  transform: Transform,
  { depth, draft = false }: PaintOptions,
): Task<void> {
  return drive(new Painter(cell.library, raster, 1, draft).cell(cell, transform, depth, 1));
}

/** Given to a reader, builds the coverage of each large chunk while it is decoded anyway. */
export const primeCoverage: ChunkListener = (library, chunk, table) => {
  const extent = chunkExtent(library, chunk);
  if (
    isEmptyBox(extent) ||
    extent.shapes === 0 ||
    (chunk.count < PRIMED_ELEMENTS && (extent.height > 0 || extent.shapes < PRIMED_ELEMENTS))
  )
    return;
  const layers = extent.height > 0 ? 8 : Math.max(2, chunk.summary.layers.length / GROUP_SIZE);
  const pixels = Math.min(extent.height > 0 ? MOST_PIXELS : 4 * MOST_PIXELS, Math.max(extent.shapes / layers, 256));
  let [columns, rows] = [1, 1];
  while (columns * rows * 2 <= pixels) {
    if (boxWidth(extent) / columns > boxHeight(extent) / rows) columns *= 2;
    else rows *= 2;
  }
  finish(drive(buildCoverage(library, chunk, table, extent, extent.height, columns, rows)));
};

function* drive(root: Steps): Task<void> {
  const stack = [root];
  for (let steps = 1; stack.length > 0; steps++) {
    const step = stack[stack.length - 1].next();
    if (step.done) stack.pop();
    else if (step.value) stack.push(step.value);
    if (steps % 64 === 0 || (!step.done && !step.value)) yield;
  }
}

/**
 * Drawing a coverage can move a thing by half a pixel. Each one within another is twice as fine, so all of them
 * together move it by less than a dot.
 */
function* buildCoverage(
  library: Library,
  chunk: Chunk,
  table: ElementTable,
  extent: Extent,
  depth: number,
  columns: number,
  rows: number,
): Steps {
  const raster = borrowRaster(columns, rows, library.layerTable.byId.length);
  const painter = new Painter(library, raster, columns * rows > MOST_PIXELS ? 1 : 2, false);
  yield painter.rows(chunk, table, Coverage.transformFor(extent, columns, rows), depth, 1);
  keepCoverage(extent, raster, depth);
}

function powerOfTwoFrom(size: number): number {
  return size <= 1 ? 1 : size > 1 << 30 ? Infinity : 1 << (32 - Math.clz32(Math.ceil(size) - 1));
}

class Painter {
  private pixelsSincePause = 0;

  constructor(
    private readonly library: Library,
    private readonly raster: Raster,
    /** The least number of coverage pixels along one dot. */
    private readonly fineness: number,
    private readonly draft: boolean,
  ) {}

  /** `stamp` learns the cell's coverages if every chunk was drawn from one. */
  *cell(cell: Cell, transform: Transform, depth: number, weight: number, stamp?: Stamp): Steps {
    const { library, raster } = this;
    const view = { left: 0, bottom: 0, right: raster.width, top: raster.height };
    const used: Coverage[] = [];
    let complete = true;
    for (const chunk of cell.chunks) {
      const extent = chunkExtent(library, chunk);
      if (!this.hasSomethingToShow(chunk, extent, depth)) continue;
      if (!boxesTouch(transformBox(transform, extent), view)) {
        complete = false;
        continue;
      }
      const levels = Math.min(depth, extent.height);
      const columns = powerOfTwoFrom(
        boxWidth(extent) * (Math.abs(transform.xx) + Math.abs(transform.yx)) * this.fineness,
      );
      const rows = powerOfTwoFrom(
        boxHeight(extent) * (Math.abs(transform.xy) + Math.abs(transform.yy)) * this.fineness,
      );
      const pixels = columns * rows;
      const layerCount = library.layerTable.byId.length;
      const pays = pixels === 1 || pixels * SHAPES_PER_PIXEL <= extent.shapes;
      let coverage = pays || !chunk.isDecoded ? cachedCoverage(extent, levels, columns, rows, layerCount) : undefined;
      if (this.draft && chunk.count >= PRIMED_ELEMENTS) coverage ??= finestCoverage(extent, levels);
      if (
        !coverage &&
        pays &&
        (pixels <= MOST_PIXELS || (pixels <= MOST_PILED_PIXELS && pixels * PILED_SHAPES_PER_PIXEL < extent.shapes))
      ) {
        yield buildCoverage(library, chunk, chunk.table(), extent, levels, columns, rows);
        coverage = cachedCoverage(extent, levels, columns, rows, layerCount);
      }
      if (coverage) {
        coverage.drawOn(raster, transform, transform.dx, transform.dy, weight);
        used.push(coverage);
        this.pixelsSincePause += coverage.columns * coverage.rows;
      } else {
        complete = false;
        yield this.rows(chunk, chunk.table(), transform, depth, weight);
      }
      if (this.isDueToPause()) yield;
    }
    if (!stamp || !complete) return;
    stamp.coverages = used;
    stamp.pixels = used.reduce((sum, coverage) => sum + coverage.columns * coverage.rows, 0);
  }

  *rows(chunk: Chunk, table: ElementTable, transform: Transform, depth: number, weight: number): Steps {
    const stamps = chunk.summary.placements.length > 0 ? new Stamps(this.library, transform) : undefined;
    for (let index = 0; index < table.count;) {
      index = paintShapes(this.raster, table, chunk.removed, index, transform, weight);
      if (stamps) index = this.stampPlacements(table, chunk.removed, index, stamps, weight);
      if (index === table.count) break;
      if (stamps && table.kinds[index] === PLACEMENT && this.pixelsSincePause <= PIXELS_PER_PAUSE)
        yield this.placement(table, index++, stamps, depth, weight);
      else if (this.isDueToPause() || !stamps) yield;
    }
    this.pixelsSincePause += table.count;
  }

  private isDueToPause(): boolean {
    if (this.pixelsSincePause <= PIXELS_PER_PAUSE) return false;
    this.pixelsSincePause = 0;
    return true;
  }

  private hasSomethingToShow(chunk: Chunk, extent: Extent, depth: number): boolean {
    if (isEmptyBox(extent)) return false;
    if (extent.height > 0) return extent.shapes > 0 || depth < extent.height;
    const { layers } = chunk.summary;
    for (let at = 0; at < layers.length; at += GROUP_SIZE) if (this.raster.shows(layers[at])) return extent.shapes > 0;
    return false;
  }

  /** The quick way for placements that are out of view or whose coverages are at hand. Returns the first other row. */
  private stampPlacements(
    table: ElementTable,
    removed: Uint8Array | undefined,
    start: number,
    stamps: Stamps,
    weight: number,
  ): number {
    const { kinds, boxes, repetitionAt, count } = table;
    const { raster } = this;
    const { xx, xy, yx, yy, dx, dy } = stamps.transform;
    let index = start;
    for (; index < count && kinds[index] === PLACEMENT && this.pixelsSincePause <= PIXELS_PER_PAUSE; index++) {
      if (removed !== undefined && removed[index] === 1) continue;
      const { box, coverages, turn, pixels } = stamps.of(table, index);
      const x = dx + xx * boxes[index * 4] + xy * boxes[index * 4 + 1];
      const y = dy + yx * boxes[index * 4] + yy * boxes[index * 4 + 1];
      if (repetitionAt[index] === 0) {
        if (x + box.right < 0 || y + box.top < 0 || x + box.left >= raster.width || y + box.bottom >= raster.height)
          continue;
        if (!coverages) break;
        for (let at = 0; at < coverages.length; at++) coverages[at].drawOn(raster, turn, x, y, weight);
        this.pixelsSincePause += pixels;
        continue;
      }
      if (!coverages) break;
      members.collect(table, index, stamps.transform, raster, x + box.left, y + box.bottom, x + box.right, y + box.top);
      if (members.count * pixels > PIXELS_PER_PAUSE) break;
      const { offsets } = members;
      for (const coverage of coverages) {
        for (let at = 0; at < members.count * 2; at += 2)
          coverage.drawOn(raster, turn, x + offsets[at], y + offsets[at + 1], weight * members.weight);
      }
      this.pixelsSincePause += members.count * pixels;
    }
    return index;
  }

  private *placement(table: ElementTable, index: number, stamps: Stamps, depth: number, weight: number): Steps {
    const { raster } = this;
    const stamp = stamps.of(table, index);
    const { box, turn, cell } = stamp;
    if (isEmptyBox(box)) return;
    const { xx, xy, yx, yy, dx, dy } = stamps.transform;
    const x = dx + xx * table.boxes[index * 4] + xy * table.boxes[index * 4 + 1];
    const y = dy + yx * table.boxes[index * 4] + yy * table.boxes[index * 4 + 1];
    let offsets: ArrayLike<number> = [0, 0];
    let heaviness = weight;
    if (table.repetitionAt[index] !== 0) {
      members.collect(table, index, stamps.transform, raster, x + box.left, y + box.bottom, x + box.right, y + box.top);
      offsets = members.offsets.slice(0, members.count * 2);
      heaviness *= members.weight;
    }
    for (let at = 0; at < offsets.length; at += 2) {
      if (stamp.coverages) {
        for (const coverage of stamp.coverages)
          coverage.drawOn(raster, turn, x + offsets[at], y + offsets[at + 1], heaviness);
        this.pixelsSincePause += stamp.pixels;
      } else {
        const placed = {
          xx: turn.xx,
          xy: turn.xy,
          yx: turn.yx,
          yy: turn.yy,
          dx: x + offsets[at],
          dy: y + offsets[at + 1],
        };
        if (depth > 0) yield this.cell(cell, placed, depth - 1, heaviness, stamp);
        else this.outlineCell(cell, placed);
      }
      if (this.isDueToPause()) yield;
    }
  }

  private outlineCell(cell: Cell, placed: Transform): void {
    const plane = this.raster.plane(CELL_BOXES);
    if (plane !== HIDDEN) strokeBox(this.raster, plane, cellExtent(cell), placed);
    this.pixelsSincePause += 20;
  }
}
