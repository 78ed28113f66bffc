// Walks the hierarchy onto a raster. Whatever has more shapes than dots is drawn from a cached coverage instead.
import { finish, type Task } from '../foundation/task.js';
import { boxArea, boxHeight, boxWidth, growBox, intersectBoxes, isEmptyBox } from '../geometry/box.js';
import { type Transform, transformBox } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import type { Chunk } from '../layout/chunk.js';
import { type ElementTable, FREE_POSE, PLACEMENT } from '../layout/element-table.js';
import { cellExtent, chunkExtent, type Extent } from '../layout/extent.js';
import type { Library } from '../layout/library.js';
import type { ChunkListener } from '../layout/library-builder.js';
import { GROUP_SIZE } from '../layout/summary.js';
import { Coverage } from './coverage.js';
import { borrowRaster, cachedCoverage, finestCoverage, keepCoverage } from './coverage-cache.js';
import { CELL_BOXES } from './layer-style.js';
import { HIDDEN, type Raster } from './raster.js';
import { paintShapes, strokeBox } from './shape-painter.js';
import { Sprite } from './sprite.js';
import { type Stamp, Stamps } from './stamps.js';
import { VisibleMembers } from './visible-members.js';

/** A coverage pays when it has this many shapes for each pixel. */
const SHAPES_PER_PIXEL = 3;
/** Larger ones cost more to build than they save, since the cells within have coverages of their own. */
const MOST_PIXELS = 1024;
/** Shapes piled this high on each pixel get a coverage of any size up to the second limit. */
const PILED_SHAPES_PER_PIXEL = 4096;
const MOST_PILED_PIXELS = 1 << 16;
/** Has enough elements that decoding it takes time. */
const LARGE_CHUNK = 1000;
/** A few placements of cells larger than this are drawn from those cells' own coverages, not from one of their own. */
const FEW_SHAPES_EACH = 100;
/** A chunk that has covered the whole raster this often is not drawn again: a small file can pile one up without end. */
const MOST_OVERDRAW = 4096;
const PIXELS_PER_PAUSE = 50_000;

/** Work that yields other work to be done first, so that a deep hierarchy needs no deep call stack. */
type Steps = Generator<Steps | undefined, void, unknown>;

const members = new VisibleMembers();
const firstBox = new Float64Array(4);
const run = new Float64Array(256);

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

/** Given to a reader, builds each chunk's coverage while it is decoded anyway: for its parents', and for the first picture. */
export const primeCoverage: ChunkListener = (library, chunk, table) => {
  const extent = chunkExtent(library, chunk);
  if (
    extent.shapes === 0 ||
    (extent.height > 0 && chunk.count < LARGE_CHUNK && extent.shapes > chunk.count * FEW_SHAPES_EACH)
  )
    return;
  const layers = extent.height > 0 ? 8 : Math.max(2, chunk.summary.layers.length / GROUP_SIZE);
  const pixels = Math.min(
    extent.height > 0 ? MOST_PIXELS : 4 * MOST_PIXELS,
    Math.max(extent.shapes / layers, Math.min(extent.shapes / 2, 16)),
  );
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
  /** How many times over each chunk's box has covered the raster. */
  private readonly overdraw = new Map<Chunk, number>();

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
    const used: Sprite[] = [];
    let complete = true;
    for (const chunk of cell.chunks) {
      const extent = chunkExtent(library, chunk);
      if (!this.hasSomethingToShow(chunk, extent, depth)) continue;
      const seen = intersectBoxes(transformBox(transform, extent), view);
      if (isEmptyBox(seen)) {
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
      if (this.draft && chunk.count >= LARGE_CHUNK) coverage ??= finestCoverage(extent, levels);
      if (
        !coverage &&
        pays &&
        (pixels <= MOST_PIXELS || (pixels <= MOST_PILED_PIXELS && pixels * PILED_SHAPES_PER_PIXEL < extent.shapes))
      ) {
        yield buildCoverage(library, chunk, chunk.table(), extent, levels, columns, rows);
        coverage = cachedCoverage(extent, levels, columns, rows, layerCount);
      }
      if (coverage) {
        const sprite = new Sprite(coverage, raster, transform);
        sprite.drawOnce(weight);
        used.push(sprite);
        this.pixelsSincePause += coverage.columns * coverage.rows;
      } else {
        complete = false;
        const overdraw = (this.overdraw.get(chunk) ?? 0) + boxArea(growBox(seen, 1)) / boxArea(view);
        this.overdraw.set(chunk, overdraw);
        if (overdraw < MOST_OVERDRAW) yield this.rows(chunk, chunk.table(), transform, depth, weight);
      }
      if (this.isDueToPause()) yield;
    }
    if (!stamp || !complete) return;
    stamp.sprites = used;
    stamp.pixels = used.reduce((sum, { coverage }) => sum + coverage.columns * coverage.rows, 0);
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

  /** The quick way for placements that are out of view or whose sprites are at hand. Returns the first other row. */
  private stampPlacements(
    table: ElementTable,
    removed: Uint8Array | undefined,
    start: number,
    stamps: Stamps,
    weight: number,
  ): number {
    const { kinds, tags, boxes, repetitionAt, count } = table;
    const { width, height } = this.raster;
    const { xx, xy, yx, yy, dx, dy } = stamps.transform;
    let index = start;
    while (index < count && kinds[index] === PLACEMENT && this.pixelsSincePause <= PIXELS_PER_PAUSE) {
      const stamp = stamps.of(table, index);
      const { sprites } = stamp;
      if (removed !== undefined && removed[index] === 1) {
        index++;
      } else if (repetitionAt[index] !== 0) {
        this.collectMembers(table, index, stamps);
        if (members.count > 0 && (!sprites || members.count * stamp.pixels > PIXELS_PER_PAUSE)) break;
        this.stampAt(stamp, members.offsets, members.count, weight * members.weight);
        index++;
      } else {
        // Files tend to keep the placements of one cell together, so they are drawn a run at a time.
        const { left, bottom, right, top } = stamp.box;
        const tag = tags[index];
        const orientation = boxes[index * 4 + 2];
        let length = 0;
        do {
          const x = dx + xx * boxes[index * 4] + xy * boxes[index * 4 + 1];
          const y = dy + yx * boxes[index * 4] + yy * boxes[index * 4 + 1];
          if (x + right >= 0 && y + top >= 0 && x + left < width && y + bottom < height) {
            if (!sprites) return index;
            run[length++] = x;
            run[length++] = y;
          }
          index++;
        } while (
          index < count &&
          length < run.length &&
          tags[index] === tag &&
          kinds[index] === PLACEMENT &&
          boxes[index * 4 + 2] === orientation &&
          orientation !== FREE_POSE &&
          repetitionAt[index] === 0 &&
          removed === undefined
        );
        this.stampAt(stamp, run, length >> 1, weight);
      }
    }
    return index;
  }

  private stampAt({ sprites, pixels }: Stamp, origins: Float64Array, count: number, weight: number): void {
    if (!sprites || count === 0) return;
    for (let at = 0; at < sprites.length; at++) sprites[at].draw(origins, count, weight);
    this.pixelsSincePause += count * pixels;
  }

  /** Leaves the origins of the members in view in `members`. */
  private collectMembers(table: ElementTable, index: number, stamps: Stamps): void {
    const { xx, xy, yx, yy, dx, dy } = stamps.transform;
    const x = dx + xx * table.boxes[index * 4] + xy * table.boxes[index * 4 + 1];
    const y = dy + yx * table.boxes[index * 4] + yy * table.boxes[index * 4 + 1];
    const { box } = stamps.of(table, index);
    members.count = 0;
    if (isEmptyBox(box)) return;
    firstBox[0] = x + box.left;
    firstBox[1] = y + box.bottom;
    firstBox[2] = x + box.right;
    firstBox[3] = y + box.top;
    members.collect(table, index, stamps.transform, this.raster, firstBox);
    const { offsets } = members;
    for (let at = 0; at < members.count * 2; at += 2) {
      offsets[at] += x;
      offsets[at + 1] += y;
    }
  }

  private *placement(table: ElementTable, index: number, stamps: Stamps, depth: number, weight: number): Steps {
    const stamp = stamps.of(table, index);
    const { turn, cell } = stamp;
    this.collectMembers(table, index, stamps);
    const origins: number[] = [];
    for (let at = 0; at < members.count * 2; at++) origins.push(members.offsets[at]);
    const heaviness = weight * members.weight;
    for (let at = 0; at < origins.length;) {
      if (stamp.sprites) {
        const length = Math.min(run.length, origins.length - at);
        for (let to = 0; to < length; to++) run[to] = origins[at++];
        this.stampAt(stamp, run, length >> 1, heaviness);
      } else {
        const placed = { xx: turn.xx, xy: turn.xy, yx: turn.yx, yy: turn.yy, dx: origins[at++], dy: origins[at++] };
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
