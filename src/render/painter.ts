// Walks the hierarchy onto a raster. Whatever has more shapes than dots is drawn from a cached coverage instead.
import { finish, type Task } from '../foundation/task.js';
import { boxArea, boxHoldsBox, growBox, intersectBoxes, isEmptyBox } from '../geometry/box.js';
import { invert, type Transform, transformBox } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import type { Chunk } from '../layout/chunk.js';
import { type ElementTable, PLACEMENT } from '../layout/element-table.js';
import { cellExtent, chunkExtent, type Extent } from '../layout/extent.js';
import type { Library } from '../layout/library.js';
import { RowGroups } from '../layout/row-groups.js';
import { GROUP_SIZE } from '../layout/summary.js';
import { Coverage } from './coverage.js';
import { borrowRaster, cachedCoverage, keepCoverage } from './coverage-cache.js';
import {
  type CoverageSize,
  finenessWithin,
  LARGE_CHUNK,
  paysToBuild,
  paysToDraw,
  primedSize,
  sizeFor,
} from './coverage-size.js';
import { CELL_BOXES } from './layer-style.js';
import { HIDDEN, type Raster } from './raster.js';
import { paintShapes, strokeBox } from './shape-painter.js';
import { Sprite } from './sprite.js';
import { type Easel, type Ink, type Stamp, Stamper, WORK_PER_PAUSE } from './stamper.js';

/** A chunk that has covered the whole raster this often is not drawn again: a small file can pile one up without end. */
const MOST_OVERDRAW = 4096;
/** A cell of plain shapes up to this many, and this many dots, is drawn without being walked. */
const SMALL_CELL = { shapes: 500, dots: 10_000 };

/** Work that yields other work to be done first, so that a deep hierarchy needs no deep call stack. */
type Steps = Generator<Steps | undefined, void, unknown>;

/** Enters `depth` levels of placements. The cells below are outlined on CELL_BOXES. */
export function paintCell(raster: Raster, cell: Cell, transform: Transform, depth: number): Task<void> {
  return drive(new Painter(cell.library, raster, 1).cell(cell, transform, depth, 1));
}

/** Given to a reader, builds each chunk's coverage while it is decoded anyway: for its parents', and for the first picture. */
export function primeCoverage(library: Library, chunk: Chunk, table: ElementTable): void {
  const extent = chunkExtent(library, chunk);
  const size = primedSize(chunk, table, extent);
  if (size) finish(drive(buildCoverage(library, chunk, table, extent.height, size)));
}

function* drive(root: Steps): Task<void> {
  const stack = [root];
  for (let steps = 1; stack.length > 0; steps++) {
    const step = stack[stack.length - 1].next();
    if (step.done) stack.pop();
    else if (step.value) stack.push(step.value);
    if (steps % 16 === 0 || (!step.done && !step.value)) yield;
  }
}

function* buildCoverage(library: Library, chunk: Chunk, table: ElementTable, depth: number, size: CoverageSize): Steps {
  const extent = chunkExtent(library, chunk);
  const raster = borrowRaster(size.columns, size.rows, library.layerTable.byId.length);
  const painter = new Painter(library, raster, finenessWithin(size));
  yield painter.rows(chunk, table, Coverage.transformFor(extent, size.columns, size.rows), depth, 1);
  keepCoverage(extent, raster, depth);
}

class Painter implements Easel {
  work = 0;
  /** How many times over each chunk's box has covered the raster. */
  private overdraw: Map<Chunk, number> | undefined;

  constructor(
    readonly library: Library,
    readonly raster: Raster,
    /** The least number of coverage pixels along one dot. */
    private readonly fineness: number,
  ) {}

  *cell(cell: Cell, transform: Transform, depth: number, weight: number): Steps {
    const { library, raster } = this;
    const view = { left: 0, bottom: 0, right: raster.width, top: raster.height };
    for (const chunk of cell.chunks) {
      const extent = chunkExtent(library, chunk);
      const seen = intersectBoxes(transformBox(transform, extent), view);
      if (isEmptyBox(seen) || !this.hasSomethingToShow(chunk, extent, depth)) continue;
      const size = sizeFor(extent, transform, this.fineness);
      let coverage = this.coverageAtHand(chunk, extent, depth, size);
      if (!coverage && paysToBuild(size, extent)) {
        yield buildCoverage(library, chunk, chunk.table(), Math.min(depth, extent.height), size);
        coverage = this.coverageAtHand(chunk, extent, depth, size);
      }
      if (coverage) {
        const sprite = new Sprite(coverage, raster, transform);
        sprite.drawOnce(weight);
        this.work += sprite.cost;
      } else {
        const overdraw =
          ((this.overdraw ??= new Map<Chunk, number>()).get(chunk) ?? 0) + boxArea(growBox(seen, 1)) / boxArea(view);
        this.overdraw.set(chunk, overdraw);
        if (overdraw < MOST_OVERDRAW) yield this.rows(chunk, chunk.table(), transform, depth, weight);
      }
      if (this.isDueToPause()) yield;
    }
  }

  *rows(chunk: Chunk, table: ElementTable, transform: Transform, depth: number, weight: number): Steps {
    const stamper =
      chunk.summary.placements.length > 0 ? new Stamper(this, chunk, table, transform, depth, weight) : undefined;
    const view = { left: 0, bottom: 0, right: this.raster.width, top: this.raster.height };
    const culls =
      chunk.isDecoded &&
      table.count >= LARGE_CHUNK &&
      !boxHoldsBox(view, transformBox(transform, chunkExtent(this.library, chunk)));
    const groups = culls ? new RowGroups(table, transformBox(invert(transform), view)) : undefined;
    for (let index = 0, end = 0; index < table.count;) {
      if (index >= end) [index, end] = groups?.nextRun(index) ?? [index, table.count];
      index = paintShapes(this.raster, table, chunk.removed, index, end, transform, weight);
      const isPlacement = (): boolean => index < table.count && table.kinds[index] === PLACEMENT;
      if (!stamper || !isPlacement()) {
        if (index < end) yield;
        continue;
      }
      index = stamper.stampFrom(index);
      if (this.isDueToPause()) yield;
      else if (isPlacement()) yield this.walk(stamper, index++, depth);
    }
    for (const stamp of stamper?.stamps ?? []) {
      stamper?.flush(stamp);
      if (this.isDueToPause()) yield;
    }
    this.work += table.count;
  }

  /** Null if some chunk of the cell has to be walked, or has a coverage to be built first. */
  inksFor({ cell, turn, box }: Stamp, depth: number): Ink[] | null {
    if (depth === 0) return null;
    const inks: Ink[] = [];
    for (const chunk of cell.chunks) {
      const extent = chunkExtent(this.library, chunk);
      if (!this.hasSomethingToShow(chunk, extent, depth - 1)) continue;
      const size = sizeFor(extent, turn, this.fineness);
      const coverage = this.coverageAtHand(chunk, extent, depth - 1, size);
      const isSmall = extent.height === 0 && extent.shapes <= SMALL_CELL.shapes && boxArea(box) <= SMALL_CELL.dots;
      if (!coverage && (!isSmall || paysToBuild(size, extent))) return null;
      inks.push(
        coverage
          ? new Sprite(coverage, this.raster, turn)
          : this.shapeInk(chunk, turn, extent.shapes + boxArea(box) / 16),
      );
    }
    return inks;
  }

  private shapeInk(chunk: Chunk, { xx, xy, yx, yy }: Transform, cost: number): Ink {
    const draw = (origins: Float64Array, count: number, weight: number): void => {
      const table = chunk.table();
      for (let at = 0; at < count * 2; at += 2) {
        const placed = { xx, xy, yx, yy, dx: origins[at], dy: origins[at + 1] };
        for (let index = 0; index < table.count;)
          index = paintShapes(this.raster, table, chunk.removed, index, table.count, placed, weight);
      }
    };
    return { cost, draw };
  }

  private coverageAtHand(chunk: Chunk, extent: Extent, depth: number, size: CoverageSize): Coverage | undefined {
    if (chunk.isDecoded && !paysToDraw(size, extent)) return undefined;
    return cachedCoverage(extent, Math.min(depth, extent.height), size.columns, size.rows);
  }

  private *walk(stamper: Stamper, index: number, depth: number): Steps {
    const { stamp, origins, weight } = stamper.membersOf(index);
    const { xx, xy, yx, yy } = stamp.turn;
    for (let at = 0; at < origins.length;) {
      if (stamp.inks) {
        at = stamper.drawAt(stamp, origins, at, origins.length, weight);
      } else {
        const placed = { xx, xy, yx, yy, dx: origins[at++], dy: origins[at++] };
        if (depth === 0) this.outline(stamp.cell, placed);
        else yield this.cell(stamp.cell, placed, depth - 1, weight);
        // The walk may have built the coverages that were lacking.
        stamp.inks = this.inksFor(stamp, depth);
      }
      if (this.isDueToPause()) yield;
    }
  }

  private outline(cell: Cell, placed: Transform): void {
    const plane = this.raster.plane(CELL_BOXES);
    if (plane !== HIDDEN) strokeBox(this.raster, plane, cellExtent(cell), placed);
    this.work += 20;
  }

  private isDueToPause(): boolean {
    if (this.work <= WORK_PER_PAUSE) return false;
    this.work = 0;
    return true;
  }

  private hasSomethingToShow(chunk: Chunk, extent: Extent, depth: number): boolean {
    if (isEmptyBox(extent)) return false;
    if (extent.height > 0) return extent.shapes > 0 || depth < extent.height;
    const { layers } = chunk.summary;
    for (let at = 0; at < layers.length; at += GROUP_SIZE) if (this.raster.shows(layers[at])) return extent.shapes > 0;
    return false;
  }
}
