import type { Box } from '../geometry/box.js';
import { ORIGIN } from '../geometry/point.js';
import { poseTransform, type Transform } from '../geometry/transform.js';
import { type ElementTable, FREE_POSE, NODE, PLACEMENT, TEXT } from './element-table.js';
import { memberCount, offsetBounds } from './repetition.js';

/**
 * What is known of a chunk without decoding it. Both lists are flat, a group of GROUP_SIZE numbers per entry, since a
 * large layout has hundreds of thousands of entries.
 */
export interface Summary {
  /** Per layer: its id, shapes, texts, and their box. */
  readonly layers: readonly number[];
  /** Per placed cell and pose: the cell's id, placements, the pose's number, and the box of their origins. */
  readonly placements: readonly number[];
  /** Turn, mirror and scale by pose number. */
  readonly poses: readonly Transform[];
}

export const GROUP_SIZE = 7;
export const COUNT = 1;
export const TEXT_COUNT = 2;
export const POSE = 2;
const LEFT = 3;

export const ORIENTATIONS: readonly Transform[] = Array.from({ length: FREE_POSE }, (_, orientation) =>
  poseTransform({ origin: ORIGIN, angle: (orientation & 3) * 90, mirror: orientation > 3 }),
);

export function groupBox(groups: readonly number[], at: number): Box {
  return {
    left: groups[at + LEFT],
    bottom: groups[at + LEFT + 1],
    right: groups[at + LEFT + 2],
    top: groups[at + LEFT + 3],
  };
}

/** Collects groups by a small whole key. */
class Groups {
  values = new Float64Array(64 * GROUP_SIZE);
  private starts = new Int32Array(1024).fill(-1);
  private keys: number[] = [];
  private length = 0;

  startOf(key: number, id: number, pose: number): number {
    return key < this.starts.length && this.starts[key] >= 0 ? this.starts[key] : this.openKeyed(key, id, pose);
  }

  open(id: number, pose: number): number {
    const at = this.length;
    if (at === this.values.length) {
      const values = new Float64Array(at * 2);
      values.set(this.values);
      this.values = values;
    }
    this.length += GROUP_SIZE;
    const { values } = this;
    values[at] = id;
    values[at + COUNT] = 0;
    values[at + POSE] = pose;
    values[at + LEFT] = values[at + LEFT + 1] = Infinity;
    values[at + LEFT + 2] = values[at + LEFT + 3] = -Infinity;
    return at;
  }

  take(): readonly number[] {
    const taken = new Array<number>(this.length);
    for (let at = 0; at < this.length; at++) taken[at] = this.values[at];
    for (const key of this.keys) this.starts[key] = -1;
    this.keys.length = this.length = 0;
    return taken;
  }

  private openKeyed(key: number, id: number, pose: number): number {
    if (key >= this.starts.length) {
      const starts = new Int32Array(key * 2).fill(-1);
      starts.set(this.starts);
      this.starts = starts;
    }
    this.keys.push(key);
    return (this.starts[key] = this.open(id, pose));
  }
}

const layerGroups = new Groups();
const placementGroups = new Groups();

export function summarize(table: ElementTable, removed: Uint8Array | undefined): Summary {
  const { kinds, tags, boxes, repetitionAt, count } = table;
  let freePoses: FreePoses | undefined;
  for (let index = 0; index < count; index++) {
    const kind = kinds[index];
    if (kind === NODE || (removed !== undefined && removed[index] === 1)) continue;
    const tag = tags[index];
    if (kind < TEXT && repetitionAt[index] === 0 && removed === undefined) {
      index = addShapeRun(table, index) - 1;
      continue;
    }
    const left = boxes[index * 4];
    const bottom = boxes[index * 4 + 1];
    let right = boxes[index * 4 + 2];
    let top = boxes[index * 4 + 3];
    let at: number;
    let values: Float64Array;
    if (kind === PLACEMENT) {
      at =
        right === FREE_POSE
          ? (freePoses ??= new FreePoses()).startOf(table, index)
          : placementGroups.startOf(tag * FREE_POSE + right, tag, right);
      values = placementGroups.values;
      right = left;
      top = bottom;
    } else {
      at = layerGroups.startOf(tag, tag, 0);
      values = layerGroups.values;
    }
    const counter = at + (kind === TEXT ? TEXT_COUNT : COUNT);
    if (repetitionAt[index] === 0) {
      values[counter]++;
      widen(values, at, left, bottom, right, top);
    } else {
      const { members, offsets } = repetitionReach(table, index);
      values[counter] += members;
      widen(values, at, left + offsets.left, bottom + offsets.bottom, right + offsets.right, top + offsets.top);
    }
  }
  return { layers: layerGroups.take(), placements: placementGroups.take(), poses: freePoses?.poses ?? ORIENTATIONS };
}

/** Adds the single shapes that follow each other on one layer, as most do. Returns the row after them. */
function addShapeRun({ kinds, tags, boxes, repetitionAt, count }: ElementTable, start: number): number {
  const tag = tags[start];
  let left = boxes[start * 4];
  let bottom = boxes[start * 4 + 1];
  let right = boxes[start * 4 + 2];
  let top = boxes[start * 4 + 3];
  let index = start + 1;
  for (; index < count && tags[index] === tag && kinds[index] < TEXT && repetitionAt[index] === 0; index++) {
    left = Math.min(left, boxes[index * 4]);
    bottom = Math.min(bottom, boxes[index * 4 + 1]);
    right = Math.max(right, boxes[index * 4 + 2]);
    top = Math.max(top, boxes[index * 4 + 3]);
  }
  const at = layerGroups.startOf(tag, tag, 0);
  layerGroups.values[at + COUNT] += index - start;
  widen(layerGroups.values, at, left, bottom, right, top);
  return index;
}

function widen(values: Float64Array, at: number, left: number, bottom: number, right: number, top: number): void {
  if (left < values[at + LEFT]) values[at + LEFT] = left;
  if (bottom < values[at + LEFT + 1]) values[at + LEFT + 1] = bottom;
  if (right > values[at + LEFT + 2]) values[at + LEFT + 2] = right;
  if (top > values[at + LEFT + 3]) values[at + LEFT + 3] = top;
}

/** How many members an element has and the box of their offsets, without an object per member. */
export function repetitionReach(table: ElementTable, index: number): { members: number; offsets: Box } {
  if (!table.hasOffsetList(index)) {
    const grid = table.repetition(index);
    return { members: memberCount(grid), offsets: offsetBounds(grid) };
  }
  const { data } = table;
  const start = table.repetitionAt[index];
  let [left, bottom, right, top] = [0, 0, 0, 0];
  for (let at = start + 1, end = start + data[start] * 2; at < end; at += 2) {
    left = Math.min(left, data[at]);
    right = Math.max(right, data[at]);
    bottom = Math.min(bottom, data[at + 1]);
    top = Math.max(top, data[at + 1]);
  }
  return { members: data[start], offsets: { left, bottom, right, top } };
}

/** Numbers the poses beyond the eight orientations. */
class FreePoses {
  readonly poses = [...ORIENTATIONS];
  private readonly starts = new Map<string, number>();

  startOf(table: ElementTable, index: number): number {
    const pose = table.placementPose(index);
    const key = `${table.tags[index]} ${pose.angle} ${pose.mirror} ${pose.magnification}`;
    let start = this.starts.get(key);
    if (start === undefined) {
      start = placementGroups.open(table.tags[index], this.poses.push(poseTransform({ ...pose, origin: ORIGIN })) - 1);
      this.starts.set(key, start);
    }
    return start;
  }
}
