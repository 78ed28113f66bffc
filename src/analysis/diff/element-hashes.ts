// Hashes a cell's own elements straight from its tables. What does not count as a difference is left out of the hash.
import { readableString } from '../../foundation/file-string.js';
import type { Task } from '../../foundation/task.js';
import { endExtensions } from '../../geometry/path-outline.js';
import { addPoints, ORIGIN, type Point, scalePoint } from '../../geometry/point.js';
import { normalAngle } from '../../geometry/transform.js';
import type { Chunk } from '../../layout/chunk.js';
import { type ElementTable, FREE_POSE, NODE, PATH, PLACEMENT, POLYGON, TEXT } from '../../layout/element-table.js';
import { type GridRepetition, memberCount, members } from '../../layout/repetition.js';
import { Hash, outlineRoom } from './hash.js';
import type { Side } from './sides.js';

/** One member of an element, or a whole array. The object is reused from call to call. */
export interface Item {
  readonly hash: Hash;
  table: ElementTable;
  index: number;
  /** The member's offset, in the library's units. */
  x: number;
  y: number;
  isWholeArray: boolean;
}

/** Larger arrays are hashed whole, unless they are asked for member by member. */
const MAX_EXPANDED_MEMBERS = 4096;
const WORK_PER_STEP = 50_000;

export class ElementHasher {
  private readonly hash = new Hash();
  private readonly names: (Hash | undefined)[] = [];

  constructor(readonly side: Side) {}

  /** `expanded` holds the keys of the large arrays to take apart. */
  *visit(chunks: readonly Chunk[], expanded: ReadonlySet<number>, onItem: (item: Item) => void): Task<void> {
    for (const chunk of chunks) {
      const item: Item = { hash: this.hash, table: chunk.briefTable(), index: 0, x: 0, y: 0, isWholeArray: false };
      while (item.index < item.table.count) {
        const large = this.visitRows(chunk, item, expanded, onItem);
        if (!large && item.index === item.table.count) break;
        // A brief table does not outlast a pause.
        item.table = chunk.table();
        if (large) yield* this.visitLargeArray(item, large, onItem);
        yield;
      }
      yield;
    }
  }

  /** Goes on until it is time for a pause, or up to a large array that must be taken apart, which it returns. */
  private visitRows(
    chunk: Chunk,
    item: Item,
    expanded: ReadonlySet<number>,
    onItem: (item: Item) => void,
  ): GridRepetition | undefined {
    const { table } = item;
    const { kinds, repetitionAt, data, count } = table;
    for (let work = 0; item.index < count && work < WORK_PER_STEP; item.index++) {
      const { index } = item;
      if (kinds[index] === NODE || chunk.isRemoved(index)) continue;
      const { low, high } = this.hashForm(table, index);
      const start = repetitionAt[index];
      if (start === 0) {
        onItem(this.place(item, low, high, 0, 0));
      } else if (table.hasOffsetList(index)) {
        for (let at = start + 1; at < start + data[start] * 2; at += 2)
          onItem(this.place(item, low, high, data[at], data[at + 1]));
        work += data[start];
      } else {
        const grid = table.repetition(index) as GridRepetition;
        if (memberCount(grid) > MAX_EXPANDED_MEMBERS) {
          this.placeWhole(item, low, high, grid);
          if (expanded.has(this.hash.key)) return grid;
          onItem(item);
        } else {
          for (const { offset } of members(grid)) onItem(this.place(item, low, high, offset.x, offset.y));
          work += memberCount(grid);
        }
      }
    }
    return undefined;
  }

  private *visitLargeArray(item: Item, grid: GridRepetition, onItem: (item: Item) => void): Task<void> {
    const { low, high } = this.hashForm(item.table, item.index);
    for (const { index, offset } of members(grid)) {
      onItem(this.place(item, low, high, offset.x, offset.y));
      if (index % MAX_EXPANDED_MEMBERS === 0) yield;
    }
    item.index++;
  }

  private units(length: number): number {
    return this.side.scale === 1 ? length : Math.round(length * this.side.scale);
  }

  private place(item: Item, low: number, high: number, x: number, y: number): Item {
    const { table, index } = item;
    // A path's box is rounded, so it would not scale exactly.
    const isPath = table.kinds[index] === PATH;
    const anchors = isPath ? table.data : table.boxes;
    const at = isPath ? table.pointsAt[index] + 1 : index * 4;
    this.hash
      .start(low, high)
      .add(this.units(anchors[at] + x))
      .add(this.units(anchors[at + 1] + y));
    item.x = x;
    item.y = y;
    item.isWholeArray = false;
    return item;
  }

  /** The same from whichever corner the array starts, and whichever of its axes is called the columns. */
  private placeWhole(item: Item, low: number, high: number, grid: GridRepetition): void {
    let corner = ORIGIN;
    const axis = (count: number, step: Point): number[] => {
      const backwards = (step.x || step.y) < 0;
      const span = scalePoint(step, count - 1);
      if (backwards) corner = addPoints(corner, span);
      const { x, y } = scalePoint(span, (backwards ? -1 : 1) * this.side.scale);
      return [count, Math.round(x * 1024), Math.round(y * 1024)];
    };
    const axes = [axis(grid.columns, grid.columnStep), axis(grid.rows, grid.rowStep)];
    axes.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
    this.place(item, low, high, Math.round(corner.x), Math.round(corner.y));
    for (const value of axes.flat()) this.hash.addReal(value);
    item.x = item.y = 0;
    item.isWholeArray = true;
  }

  /** All but the position. */
  private hashForm(table: ElementTable, index: number): Hash {
    const { hash } = this;
    const { boxes, data } = table;
    const kind = table.kinds[index];
    if (kind === PLACEMENT) return this.hashPlacement(table, index);
    const layer = this.side.layerKeys[table.tags[index]];
    const at = index * 4;
    if (kind === TEXT) {
      const text = readableString(table.details.get(index)?.text ?? '');
      return hash.start(TEXT).add(layer).addText(text);
    }
    const start = table.pointsAt[index] + 1;
    if (kind === POLYGON) {
      const corners = data[start - 1];
      const xy = outlineRoom(corners);
      for (let word = 0; word < corners * 2; word++) xy[word] = this.units(data[start + word] - boxes[at + (word & 1)]);
      return hash.start(POLYGON).add(layer).addOutline(xy, corners);
    }
    if (kind === PATH) {
      const [width, ends] = [Math.abs(table.pathWidth(index)), table.pathEnds(index)];
      const { begin, end } = endExtensions(ends, width);
      hash
        .start(PATH, Number(ends === 'round'))
        .add(layer)
        .add(this.units(width));
      hash.add(this.units(begin * 2)).add(this.units(end * 2));
      for (let word = 2; word < data[start - 1] * 2; word++)
        hash.add(this.units(data[start + word] - data[start + (word & 1)]));
      return hash;
    }
    hash.start(0).add(layer);
    return hash.add(this.units(boxes[at + 2] - boxes[at])).add(this.units(boxes[at + 3] - boxes[at + 1]));
  }

  private hashPlacement(table: ElementTable, index: number): Hash {
    const id = table.tags[index];
    const name = (this.names[id] ??= new Hash().addText(this.side.library.cellsById[id].name));
    const hash = this.hash.start(name.low, name.high);
    const orientation = table.boxes[index * 4 + 2];
    if (orientation !== FREE_POSE) return hash.add(orientation);
    // Formats store reals differently, so the last digits are noise.
    const pose = table.placementPose(index);
    const angle = normalAngle(Number(normalAngle(pose.angle).toFixed(7)));
    const magnification = Number(pose.magnification.toPrecision(9));
    if (magnification === 1 && angle % 90 === 0) return hash.add(angle / 90 + (pose.mirror ? 4 : 0));
    return hash.add(Number(pose.mirror)).addReal(angle).addReal(magnification);
  }
}
