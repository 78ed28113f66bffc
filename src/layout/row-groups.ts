import type { Box } from '../geometry/box.js';
import { type ElementTable, PLACEMENT } from './element-table.js';

const GROUP_ROWS = 64;

/** Per table, the box of each group of rows, and how many rows those cover. */
const known = new WeakMap<ElementTable, { rows: number; sides: Float64Array }>();

/** A group with a placement or repetition has no bounds, as those reach beyond their rows' boxes. */
function sidesOf(table: ElementTable): Float64Array {
  const { kinds, boxes, repetitionAt, count } = table;
  const cached = known.get(table);
  if (cached?.rows === count) return cached.sides;
  const sides = new Float64Array(Math.ceil(count / GROUP_ROWS) * 4);
  for (let start = 0, at = 0; start < count; start += GROUP_ROWS, at += 4) {
    let left = boxes[start * 4];
    let bottom = boxes[start * 4 + 1];
    let right = left;
    let top = bottom;
    let bounded = true;
    for (let index = start; bounded && index < start + GROUP_ROWS && index < count; index++) {
      bounded = kinds[index] !== PLACEMENT && repetitionAt[index] === 0;
      left = Math.min(left, boxes[index * 4]);
      bottom = Math.min(bottom, boxes[index * 4 + 1]);
      right = Math.max(right, boxes[index * 4 + 2]);
      top = Math.max(top, boxes[index * 4 + 3]);
    }
    sides[at] = bounded ? left : -Infinity;
    sides[at + 1] = bounded ? bottom : -Infinity;
    sides[at + 2] = bounded ? right : Infinity;
    sides[at + 3] = bounded ? top : Infinity;
  }
  known.set(table, { rows: count, sides });
  return sides;
}

/** Skips the rows of a table that lie outside a window. Neighbours in a file tend to be neighbours on the chip. */
export class RowGroups {
  private readonly sides: Float64Array;
  private readonly rows: number;

  /** The table must not be one that is reused for other chunks. */
  constructor(
    table: ElementTable,
    private readonly window: Box,
  ) {
    this.sides = sidesOf(table);
    this.rows = table.count;
  }

  /** The next rows from `index` on that may touch the window: the first, and the one after the last. */
  nextRun(index: number): [number, number] {
    let group = Math.floor(index / GROUP_ROWS);
    while (group * GROUP_ROWS < this.rows && !this.touches(group)) group++;
    const first = Math.max(index, group * GROUP_ROWS);
    while (group * GROUP_ROWS < this.rows && this.touches(group)) group++;
    return [Math.min(first, this.rows), Math.min(group * GROUP_ROWS, this.rows)];
  }

  private touches(group: number): boolean {
    const { sides, window } = this;
    const at = group * 4;
    return (
      sides[at] <= window.right &&
      sides[at + 1] <= window.top &&
      sides[at + 2] >= window.left &&
      sides[at + 3] >= window.bottom
    );
  }
}
