import { type Box, isEmptyBox } from '../geometry/box.js';
import { compose, poseTransform, type Transform, transformBox } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import type { Chunk } from '../layout/chunk.js';
import { type ElementTable, FREE_POSE, PLACEMENT } from '../layout/element-table.js';
import { cellExtent } from '../layout/extent.js';
import type { Library } from '../layout/library.js';
import { ORIENTATIONS } from '../layout/summary.js';
import type { Raster } from './raster.js';
import { VisibleMembers } from './visible-members.js';

/** A way to draw a cell in one pose at once, without walking it. */
export interface Ink {
  /** In pixels or shapes, for each copy. */
  readonly cost: number;
  /** At each of `count` origins, given in dots. */
  draw(origins: Float64Array, count: number, weight: number): void;
}

/** One cell in one pose. */
export interface Stamp {
  readonly cell: Cell;
  readonly turn: Transform;
  /** Its box in dots, from its origin. */
  readonly box: Box;
  /** Undefined until it is first seen, and then null for as long as it has to be walked. */
  inks: readonly Ink[] | null | undefined;
  /** Origins at which it is still to be drawn: the first `waiting` numbers. */
  readonly origins: number[];
  waiting: number;
}

/** What the stamper needs of the painter. */
export interface Easel {
  readonly library: Library;
  readonly raster: Raster;
  /** Counts what was drawn since the last pause. */
  work: number;
  inksFor(stamp: Stamp, depth: number): readonly Ink[] | null;
}

export const WORK_PER_PAUSE = 30_000;
const WORK_PER_STAMP = 100;

const members = new VisibleMembers();
const firstBox = new Float64Array(4);
const run = new Float64Array(256);

/** The stamps looked up last, by a hash of their key. Most lookups end here. */
const recentKeys = new Int32Array(256);
const recentOwners = new Int32Array(256);
const recentPositions = new Int32Array(256);
let lastOwner = 0;

/** Draws one chunk's placements under one transform, as far as that needs no walking. */
export class Stamper {
  readonly stamps: Stamp[] = [];
  private readonly positions = new Map<number, number>();
  private readonly owner = (lastOwner = (lastOwner + 1) | 0);

  constructor(
    private readonly easel: Easel,
    private readonly chunk: Chunk,
    private readonly table: ElementTable,
    private readonly transform: Transform,
    private readonly depth: number,
    private readonly weight: number,
  ) {}

  /** Stops at a row that is no placement or has to be walked, or after much work. Returns that row. */
  stampFrom(start: number): number {
    const { easel, table } = this;
    const { kinds, boxes, repetitionAt, count } = table;
    const { removed } = this.chunk;
    const { width, height } = easel.raster;
    const { xx, xy, yx, yy, dx, dy } = this.transform;
    let index = start;
    for (; index < count && kinds[index] === PLACEMENT && easel.work <= WORK_PER_PAUSE; index++) {
      if (removed !== undefined && removed[index] === 1) continue;
      const stamp = this.stampOf(index);
      if (repetitionAt[index] !== 0) {
        if (this.stampMembers(stamp, index)) continue;
        break;
      }
      const { box } = stamp;
      const x = dx + xx * boxes[index * 4] + xy * boxes[index * 4 + 1];
      const y = dy + yx * boxes[index * 4] + yy * boxes[index * 4 + 1];
      if (!(x + box.right >= 0 && y + box.top >= 0 && x + box.left < width && y + box.bottom < height)) continue;
      if (!stamp.inks && !this.inksOf(stamp)) break;
      // Drawing one stamp many times in a row is much quicker than taking turns between stamps.
      stamp.origins[stamp.waiting++] = x;
      stamp.origins[stamp.waiting++] = y;
      if (stamp.waiting === run.length) this.flush(stamp);
    }
    return index;
  }

  flush(stamp: Stamp): void {
    this.drawAt(stamp, stamp.origins, 0, stamp.waiting, this.weight);
    stamp.waiting = 0;
  }

  /** Draws at some of the origins from `start` on, and returns where the rest begin. The stamp must have inks. */
  drawAt({ inks }: Stamp, origins: readonly number[], start: number, end: number, weight: number): number {
    const length = Math.min(run.length, end - start);
    for (let at = 0; at < length; at++) run[at] = origins[start + at];
    if (inks && length > 0) this.draw(inks, run, length >> 1, weight);
    return start + length;
  }

  /** The members of a row that are in view, for walking them. */
  membersOf(index: number): { stamp: Stamp; origins: number[]; weight: number } {
    const stamp = this.stampOf(index);
    const origins: number[] = [];
    this.collectMembers(stamp, index);
    for (let at = 0; at < members.count * 2; at++) origins.push(members.offsets[at]);
    return { stamp, origins, weight: this.weight * members.weight };
  }

  private inksOf(stamp: Stamp): readonly Ink[] | null {
    if (stamp.inks === undefined) stamp.inks = this.easel.inksFor(stamp, this.depth);
    return stamp.inks;
  }

  private stampMembers(stamp: Stamp, index: number): boolean {
    this.collectMembers(stamp, index);
    if (members.count === 0) return true;
    const inks = this.inksOf(stamp);
    if (!inks || inks.some(({ cost }) => cost * members.count > WORK_PER_PAUSE)) return false;
    this.draw(inks, members.offsets, members.count, this.weight * members.weight);
    return true;
  }

  private draw(inks: readonly Ink[], origins: Float64Array, count: number, weight: number): void {
    for (const ink of inks) {
      ink.draw(origins, count, weight);
      this.easel.work += count * ink.cost;
    }
  }

  /** Leaves their origins in `members`. */
  private collectMembers({ box }: Stamp, index: number): void {
    const { table, transform } = this;
    const x = transform.dx + transform.xx * table.boxes[index * 4] + transform.xy * table.boxes[index * 4 + 1];
    const y = transform.dy + transform.yx * table.boxes[index * 4] + transform.yy * table.boxes[index * 4 + 1];
    members.count = 0;
    if (isEmptyBox(box)) return;
    firstBox[0] = x + box.left;
    firstBox[1] = y + box.bottom;
    firstBox[2] = x + box.right;
    firstBox[3] = y + box.top;
    members.collect(table, index, transform, this.easel.raster, firstBox);
    const { offsets } = members;
    for (let at = 0; at < members.count * 2; at += 2) {
      offsets[at] += x;
      offsets[at + 1] += y;
    }
  }

  private stampOf(index: number): Stamp {
    const { table } = this;
    const orientation = table.boxes[index * 4 + 2];
    const key = orientation === FREE_POSE ? -1 - index : table.tags[index] * FREE_POSE + orientation;
    const slot = Math.imul(key, 0x9e3779b1) >>> 24;
    if (recentKeys[slot] !== key || recentOwners[slot] !== this.owner) {
      recentKeys[slot] = key;
      recentOwners[slot] = this.owner;
      recentPositions[slot] = this.positions.get(key) ?? this.addStamp(key, index);
    }
    return this.stamps[recentPositions[slot]];
  }

  private addStamp(key: number, index: number): number {
    const { table } = this;
    const cell = this.easel.library.cellsById[table.tags[index]];
    const { xx, xy, yx, yy } = compose(
      this.transform,
      ORIENTATIONS[table.boxes[index * 4 + 2]] ?? poseTransform(table.placementPose(index)),
    );
    const turn = { xx, xy, yx, yy, dx: 0, dy: 0 };
    this.positions.set(key, this.stamps.length);
    this.easel.work += WORK_PER_STAMP;
    return (
      this.stamps.push({
        cell,
        turn,
        box: transformBox(turn, cellExtent(cell)),
        inks: undefined,
        origins: [],
        waiting: 0,
      }) - 1
    );
  }
}
