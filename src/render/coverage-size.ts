// When a chunk is drawn from a coverage, and from one of what size.
import { boxHeight, boxWidth } from '../geometry/box.js';
import type { Transform } from '../geometry/transform.js';
import type { Chunk } from '../layout/chunk.js';
import type { ElementTable } from '../layout/element-table.js';
import type { Extent } from '../layout/extent.js';
import { GROUP_SIZE } from '../layout/summary.js';

/** A coverage pays when it has this many shapes for each pixel. */
const SHAPES_PER_PIXEL = 3;
/** Larger ones cost more to build than they save, since the cells within have coverages of their own. */
const MOST_PIXELS = 1024;
/** Shapes piled this high on each pixel get a coverage of any size up to the second limit. */
const PILED_SHAPES_PER_PIXEL = 4096;
const MOST_PILED_PIXELS = 1 << 16;

/** Has enough elements that decoding it takes time. */
export const LARGE_CHUNK = 1000;
/** A few placements of cells larger than this get no coverage in advance: those cells' own will do. */
const FEW_SHAPES_EACH = 100;
/** Limits for a coverage made in advance. Placed cells bring all their layers, so their pixels cost most. */
const PRIMED_PIXELS = { least: 16, withPlacements: 256, most: 4096 };

/** Powers of two. */
export interface CoverageSize {
  readonly columns: number;
  readonly rows: number;
}

function powerOfTwoFrom(size: number): number {
  return size <= 1 ? 1 : size > 1 << 29 ? 1 << 29 : 1 << (32 - Math.clz32(Math.ceil(size) - 1));
}

/** With at least `fineness` pixels along each dot. */
export function sizeFor(extent: Extent, { xx, xy, yx, yy }: Transform, fineness: number): CoverageSize {
  return {
    columns: powerOfTwoFrom(boxWidth(extent) * (Math.abs(xx) + Math.abs(yx)) * fineness),
    rows: powerOfTwoFrom(boxHeight(extent) * (Math.abs(xy) + Math.abs(yy)) * fineness),
  };
}

export function paysToDraw({ columns, rows }: CoverageSize, extent: Extent): boolean {
  return columns * rows === 1 || columns * rows * SHAPES_PER_PIXEL <= extent.shapes;
}

export function paysToBuild(size: CoverageSize, extent: Extent): boolean {
  const pixels = size.columns * size.rows;
  return pixels <= MOST_PIXELS
    ? paysToDraw(size, extent)
    : pixels <= MOST_PILED_PIXELS && pixels * PILED_SHAPES_PER_PIXEL < extent.shapes;
}

/**
 * Drawing a coverage can move a thing by half a pixel. Each one within another is twice as fine, so all of them
 * together move it by less than a dot. In a pile there is nothing to see move.
 */
export function finenessWithin({ columns, rows }: CoverageSize): number {
  return columns * rows > MOST_PIXELS ? 1 : 2;
}

/** The coverage to make while a chunk is first read, if any. */
export function primedSize(chunk: Chunk, table: ElementTable, extent: Extent): CoverageSize | undefined {
  const { least, withPlacements, most } = PRIMED_PIXELS;
  const hasPlacements = extent.height > 0;
  // In OASIS a few rows can list thousands of places, and are then as slow to decode again as thousands of rows.
  const listed = table.count + table.dataLength / 2;
  if (extent.shapes === 0 || (hasPlacements && listed < LARGE_CHUNK && extent.shapes > listed * FEW_SHAPES_EACH))
    return undefined;
  const layers = hasPlacements ? 8 : Math.max(2, chunk.summary.layers.length / GROUP_SIZE);
  const pixels = Math.min(
    hasPlacements ? withPlacements : most,
    Math.max(extent.shapes / layers, Math.min(extent.shapes / 2, least)),
  );
  let [columns, rows] = [1, 1];
  while (columns * rows * 2 <= pixels) {
    if (boxWidth(extent) / columns > boxHeight(extent) / rows) columns *= 2;
    else rows *= 2;
  }
  return { columns, rows };
}
