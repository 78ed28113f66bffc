import { boxAround } from '../geometry/box.js';
import { type PathEnds, pathOutline } from '../geometry/path-outline.js';
import type { Point } from '../geometry/point.js';
import { normalAngle, type Pose } from '../geometry/transform.js';
import type { GdsAttributes, Property } from './element.js';
import type { Repetition } from './repetition.js';

export const BOX = 0;
/** A path that covers exactly its box. */
export const STRAIGHT_PATH = 1;
export const PATH = 2;
export const POLYGON = 3;
export const TEXT = 4;
export const NODE = 5;
export const PLACEMENT = 6;

/** Path end types, numbered as in GDSII. */
export const FLUSH_ENDS = 0;
export const ROUND_ENDS = 1;
export const SQUARE_ENDS = 2;
export const CUSTOM_ENDS = 4;

/** Orientations 0-3 are quarter turns, 4-7 the same after mirroring. Any other pose is in the element's details. */
export const FREE_POSE = 8;

/** A table is closed at this many elements or data words, so that decoding or scanning one is always quick. */
const FULL_COUNT = 8192;
const FULL_DATA = 1 << 19;

const GRID = -1;
const PATH_HEADER = 4;
const steps = new Float64Array(4);
const stepWords = new Int32Array(steps.buffer);

/** A path's outline may reach past the 32 bits that its points fit in. */
function within32Bits(value: number): number {
  return (value | 0) === value ? value : value < 0 ? -0x80000000 : 0x7fffffff;
}

/** What few elements have, and so is not worth a column. */
export interface Details {
  angle?: number;
  mirror?: boolean;
  magnification?: number;
  text?: string;
  properties?: readonly Property[];
  gds?: GdsAttributes;
}

/**
 * Consecutive elements of a cell in typed columns, with no object per element. Readers fill it through the `add`
 * methods, whose `xy` holds `points` pairs and is copied.
 */
export class ElementTable {
  count = 0;
  kinds: Uint8Array;
  /** The layer's id; for a placement, the cell's. */
  tags: Int32Array;
  /** Left, bottom, right, top of the first member. For a placement: x, y, orientation. */
  boxes: Int32Array;
  /** Where the points are in `data`: their count, then pairs. Before a path's stand width, end type and extensions. */
  pointsAt: Int32Array;
  /** Where the repetition is in `data`, or 0: a count and offset pairs, or GRID, columns, rows and four doubles. */
  repetitionAt: Int32Array;
  data: Int32Array;
  dataLength = 1;
  details = new Map<number, Details>();
  /** Set while `details` lacks the properties. */
  loadProperties: (() => void) | undefined;

  constructor(capacity = 16, dataCapacity = 64) {
    const buffer = new ArrayBuffer(capacity * 28 + dataCapacity * 4 + Math.ceil(capacity / 4) * 4);
    this.boxes = new Int32Array(buffer, 0, capacity * 4);
    this.tags = new Int32Array(buffer, capacity * 16, capacity);
    this.pointsAt = new Int32Array(buffer, capacity * 20, capacity);
    this.repetitionAt = new Int32Array(buffer, capacity * 24, capacity);
    this.data = new Int32Array(buffer, capacity * 28, dataCapacity);
    this.kinds = new Uint8Array(buffer, capacity * 28 + dataCapacity * 4, capacity);
  }

  get isFull(): boolean {
    return this.count >= FULL_COUNT || this.dataLength >= FULL_DATA;
  }

  get byteSize(): number {
    return 800 + this.kinds.length * 29 + this.data.length * 4 + this.details.size * 150;
  }

  clear(): void {
    this.count = 0;
    this.dataLength = 1;
    // A copy shares the map, even an empty one.
    this.details = new Map();
  }

  /** A copy with room for the given numbers of elements and data words; by default, none to spare. */
  copy(capacity = this.count, dataCapacity = this.dataLength): ElementTable {
    const copy = new ElementTable(capacity, dataCapacity);
    copy.kinds.set(this.kinds.subarray(0, this.count));
    copy.tags.set(this.tags.subarray(0, this.count));
    copy.boxes.set(this.boxes.subarray(0, this.count * 4));
    copy.pointsAt.set(this.pointsAt.subarray(0, this.count));
    copy.repetitionAt.set(this.repetitionAt.subarray(0, this.count));
    copy.data.set(this.data.subarray(0, this.dataLength));
    copy.count = this.count;
    copy.dataLength = this.dataLength;
    copy.details = this.details;
    return copy;
  }

  addBox(layerId: number, left: number, bottom: number, right: number, top: number): void {
    this.addRow(BOX, layerId, left, bottom, right, top);
  }

  /** An upright rectangle becomes a box. */
  addPolygon(layerId: number, xy: Int32Array, points: number): void {
    const upright =
      points === 4 &&
      ((xy[0] === xy[2] && xy[3] === xy[5] && xy[4] === xy[6] && xy[7] === xy[1]) ||
        (xy[1] === xy[3] && xy[2] === xy[4] && xy[5] === xy[7] && xy[6] === xy[0]));
    if (!upright) return this.addPointRow(POLYGON, layerId, xy, points);
    this.addBox(
      layerId,
      Math.min(xy[0], xy[4]),
      Math.min(xy[1], xy[5]),
      Math.max(xy[0], xy[4]),
      Math.max(xy[1], xy[5]),
    );
  }

  addNode(layerId: number, xy: Int32Array, points: number): void {
    this.addPointRow(NODE, layerId, xy, points);
  }

  /** `begin` and `end` count only with CUSTOM_ENDS. */
  addPath(
    layerId: number,
    xy: Int32Array,
    points: number,
    width: number,
    ends: number,
    begin: number,
    end: number,
  ): void {
    const header = this.reserve(PATH_HEADER);
    const { data } = this;
    data[header] = width;
    data[header + 1] = ends;
    data[header + 2] = begin;
    data[header + 3] = end;
    const horizontal = xy[1] === xy[3];
    if (
      points !== 2 ||
      horizontal === (xy[0] === xy[2]) ||
      ends === ROUND_ENDS ||
      (width & 1) !== 0 ||
      (begin | end) < 0
    ) {
      this.addPointRow(PATH, layerId, xy, points);
      // Round ends are boxed as square ones, so that a cell's box is the one that KLayout gives.
      const index = this.count - 1;
      const hull = ends === ROUND_ENDS ? pathOutline(this.points(index), width, 'square') : this.pathOutline(index);
      const { left, bottom, right, top } = boxAround(hull);
      this.boxes.set(
        [left, bottom, right, top].map((side) => within32Bits(Math.round(side))),
        index * 4,
      );
      return;
    }
    const half = (width < 0 ? -width : width) >>> 1;
    const fixed = ends === SQUARE_ENDS ? half : 0;
    const along = horizontal ? 0 : 1;
    const across = xy[1 - along];
    const forward = xy[along] < xy[along + 2];
    const low = within32Bits(
      xy[forward ? along : along + 2] - (ends === CUSTOM_ENDS ? (forward ? begin : end) : fixed),
    );
    const high = within32Bits(
      xy[forward ? along + 2 : along] + (ends === CUSTOM_ENDS ? (forward ? end : begin) : fixed),
    );
    const near = within32Bits(across - half);
    const far = within32Bits(across + half);
    const at = this.addPoints(xy, 2);
    if (horizontal) this.addRow(STRAIGHT_PATH, layerId, low, near, high, far);
    else this.addRow(STRAIGHT_PATH, layerId, near, low, far, high);
    this.pointsAt[this.count - 1] = at;
  }

  /** The string and pose go in the details. */
  addText(layerId: number, x: number, y: number): void {
    this.addRow(TEXT, layerId, x, y, x, y);
  }

  addPlacement(cellId: number, x: number, y: number, mirror: boolean, angle: number, magnification: number): void {
    if (angle === 0 && magnification === 1) return this.addRow(PLACEMENT, cellId, x, y, mirror ? 4 : 0, 0);
    const quarters = normalAngle(angle) / 90;
    const upright = magnification === 1 && Number.isInteger(quarters);
    this.addRow(PLACEMENT, cellId, x, y, upright ? quarters + (mirror ? 4 : 0) : FREE_POSE, 0);
    if (!upright) this.describeLast({ mirror, angle, magnification });
  }

  /** Adds to the details of the last element. */
  describeLast(details: Details): void {
    const known = this.details.get(this.count - 1);
    this.details.set(this.count - 1, known ? { ...known, ...details } : details);
  }

  repeatLastOnGrid(columns: number, rows: number, columnX: number, columnY: number, rowX: number, rowY: number): void {
    const at = this.reserve(3 + stepWords.length);
    this.repetitionAt[this.count - 1] = at;
    this.data[at] = GRID;
    this.data[at + 1] = columns;
    this.data[at + 2] = rows;
    steps[0] = columnX;
    steps[1] = columnY;
    steps[2] = rowX;
    steps[3] = rowY;
    for (let word = 0; word < stepWords.length; word++) this.data[at + 3 + word] = stepWords[word];
  }

  /** `xy` holds every member's offset, the first being 0,0. */
  repeatLastAt(xy: Int32Array, members: number): void {
    const at = this.addPoints(xy, members);
    this.repetitionAt[this.count - 1] = at;
  }

  /** Lets the last element share the repetition of an earlier one. */
  repeatLastLike(index: number): void {
    this.repetitionAt[this.count - 1] = this.repetitionAt[index];
  }

  /** Whether the element's repetition is a list, to be read from `data` like points. */
  hasOffsetList(index: number): boolean {
    return this.repetitionAt[index] !== 0 && this.data[this.repetitionAt[index]] !== GRID;
  }

  repetition(index: number): Repetition | undefined {
    const at = this.repetitionAt[index];
    if (at === 0) return undefined;
    if (this.data[at] !== GRID) return { offsets: this.pointsFrom(at) };
    for (let word = 0; word < stepWords.length; word++) stepWords[word] = this.data[at + 3 + word];
    return {
      columns: this.data[at + 1],
      rows: this.data[at + 2],
      columnStep: { x: steps[0], y: steps[1] },
      rowStep: { x: steps[2], y: steps[3] },
    };
  }

  points(index: number): Point[] {
    return this.pointsFrom(this.pointsAt[index]);
  }

  pathWidth(index: number): number {
    return this.data[this.pointsAt[index] - PATH_HEADER];
  }

  pathEnds(index: number): PathEnds {
    const header = this.pointsAt[index] - PATH_HEADER;
    const type = this.data[header + 1];
    if (type === CUSTOM_ENDS) return { begin: this.data[header + 2], end: this.data[header + 3] };
    return type === ROUND_ENDS ? 'round' : type === SQUARE_ENDS ? 'square' : 'flush';
  }

  pathOutline(index: number): Point[] {
    return pathOutline(this.points(index), this.pathWidth(index), this.pathEnds(index));
  }

  placementPose(index: number): Required<Pose> {
    const origin = { x: this.boxes[index * 4], y: this.boxes[index * 4 + 1] };
    const orientation = this.boxes[index * 4 + 2];
    if (orientation !== FREE_POSE)
      return { origin, angle: (orientation & 3) * 90, mirror: orientation > 3, magnification: 1 };
    const { angle = 0, mirror = false, magnification = 1 } = this.details.get(index) ?? {};
    return { origin, angle, mirror, magnification };
  }

  private pointsFrom(start: number): Point[] {
    const points: Point[] = [];
    const end = start + this.data[start] * 2;
    for (let at = start + 1; at < end; at += 2) points.push({ x: this.data[at], y: this.data[at + 1] });
    return points;
  }

  private addRow(kind: number, tag: number, left: number, bottom: number, right: number, top: number): void {
    if (this.count === this.kinds.length) this.grow(this.count * 2 + 16, this.data.length);
    const index = this.count++;
    const { boxes } = this;
    this.kinds[index] = kind;
    this.tags[index] = tag;
    this.repetitionAt[index] = 0;
    boxes[index * 4] = left;
    boxes[index * 4 + 1] = bottom;
    boxes[index * 4 + 2] = right;
    boxes[index * 4 + 3] = top;
  }

  private addPointRow(kind: number, layerId: number, xy: Int32Array, points: number): void {
    let left = xy[0];
    let bottom = xy[1];
    let right = left;
    let top = bottom;
    for (let at = 2; at < points * 2; at += 2) {
      left = Math.min(left, xy[at]);
      right = Math.max(right, xy[at]);
      bottom = Math.min(bottom, xy[at + 1]);
      top = Math.max(top, xy[at + 1]);
    }
    const at = this.addPoints(xy, points);
    this.addRow(kind, layerId, left, bottom, right, top);
    this.pointsAt[this.count - 1] = at;
  }

  private addPoints(xy: Int32Array, points: number): number {
    const start = this.reserve(1 + points * 2);
    const { data } = this;
    data[start] = points;
    for (let at = 0; at < points * 2; at++) data[start + 1 + at] = xy[at];
    return start;
  }

  private grow(capacity: number, dataCapacity: number): void {
    Object.assign(this, this.copy(capacity, dataCapacity));
  }

  private reserve(words: number): number {
    const start = this.dataLength;
    if (start + words > this.data.length) this.grow(this.kinds.length, (start + words) * 2);
    this.dataLength = start + words;
    return start;
  }
}
