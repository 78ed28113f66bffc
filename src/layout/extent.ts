import { type Box, EMPTY_BOX, sweepBox } from '../geometry/box.js';
import { type Transform, transformBox } from '../geometry/transform.js';
import type { Cell } from './cell.js';
import type { Chunk } from './chunk.js';
import { bottomUp } from './hierarchy.js';
import type { Library } from './library.js';
import { COUNT, GROUP_SIZE, groupBox, POSE, type Summary, TEXT_COUNT } from './summary.js';

/**
 * The size of a cell or chunk with all below it. Any change below replaces the object, so whatever is cached by an
 * extent never goes stale.
 */
export interface Extent extends Box {
  /** As if flattened. */
  readonly shapes: number;
  readonly texts: number;
  /** Levels of placements below. */
  readonly height: number;
  /** Whether a missing cell is placed anywhere below. */
  readonly hasMissing: boolean;
  /** Later extents have higher stamps. */
  readonly stamp: number;
}

let lastStamp = 0;

class ExtentSum implements Extent {
  left = Infinity;
  bottom = Infinity;
  right = -Infinity;
  top = -Infinity;
  shapes = 0;
  texts = 0;
  height = 0;
  hasMissing = false;
  readonly stamp = ++lastStamp;

  cover(box: Box): void {
    this.left = Math.min(this.left, box.left);
    this.bottom = Math.min(this.bottom, box.bottom);
    this.right = Math.max(this.right, box.right);
    this.top = Math.max(this.top, box.top);
  }

  count(part: Extent, times: number, levels: number): void {
    this.shapes += part.shapes * times;
    this.texts += part.texts * times;
    this.height = Math.max(this.height, part.height + levels);
    this.hasMissing ||= part.hasMissing;
  }
}

/** The box covered by a cell's box in one pose, placed anywhere within `origins`. */
function placedBox(box: Box, pose: Transform, origins: Box): Box {
  return sweepBox(transformBox(pose, box), origins);
}

export function cellExtent(cell: Cell): Extent {
  if (cell.extent) return cell.extent;
  const isLeaf = cell.chunks.every((chunk) => chunk.summary.placements.length === 0);
  for (const stale of isLeaf ? [] : bottomUp([cell], (below) => below.extent !== undefined)) {
    if (stale !== cell) stale.extent = sumChunks(stale);
  }
  return (cell.extent = sumChunks(cell));
}

function sumChunks(cell: Cell): Extent {
  const sum = new ExtentSum();
  sum.hasMissing = !cell.defined;
  for (const chunk of cell.chunks) {
    const extent = chunkExtent(cell.library, chunk);
    sum.cover(extent);
    sum.count(extent, 1, 0);
  }
  return sum;
}

export function chunkExtent(library: Library, chunk: Chunk): Extent {
  if (chunk.extent && chunk.extentRevision === library.revision) return chunk.extent;
  chunk.extentRevision = library.revision;
  const { layers, placements, poses } = chunk.summary;
  let newest = 0;
  for (let at = 0; at < placements.length; at += GROUP_SIZE)
    newest = Math.max(newest, cellExtent(library.cellsById[placements[at]]).stamp);
  if (chunk.extent && chunk.extent.stamp > newest) return chunk.extent;
  const sum = new ExtentSum();
  for (let at = 0; at < layers.length; at += GROUP_SIZE) {
    sum.cover(groupBox(layers, at));
    sum.shapes += layers[at + COUNT];
    sum.texts += layers[at + TEXT_COUNT];
  }
  for (let at = 0; at < placements.length; at += GROUP_SIZE) {
    const child = cellExtent(library.cellsById[placements[at]]);
    sum.cover(placedBox(child, poses[placements[at + POSE]], groupBox(placements, at)));
    sum.count(child, placements[at + COUNT], 1);
  }
  return (chunk.extent = sum);
}

/** The box of what lies on some layers only, for the cell and each cell below it. */
export function boundsOnLayers(top: Cell, wanted: (layerId: number) => boolean): Map<Cell, Box> {
  const bounds = new Map<Cell, Box>();
  const cover = (sum: ExtentSum, { layers, placements, poses }: Summary): void => {
    for (let at = 0; at < layers.length; at += GROUP_SIZE) if (wanted(layers[at])) sum.cover(groupBox(layers, at));
    for (let at = 0; at < placements.length; at += GROUP_SIZE) {
      const child = bounds.get(top.library.cellsById[placements[at]]) ?? EMPTY_BOX;
      sum.cover(placedBox(child, poses[placements[at + POSE]], groupBox(placements, at)));
    }
  };
  for (const cell of bottomUp([top])) {
    const sum = new ExtentSum();
    for (const chunk of cell.chunks) cover(sum, chunk.summary);
    bounds.set(cell, sum);
  }
  return bounds;
}
