// Point lists and repetitions as they are read. Each stays in force until the next of its kind.
import type { Block } from './blocks.js';
import {
  fitsCoordinates,
  MAX_GRID_MEMBERS,
  MAX_LISTED_MEMBERS,
  MAX_POINTS,
  overLimit,
  RecordFault,
  tooFar,
} from './limits.js';
import type { Place, RecordStream } from './record-stream.js';
import { Points, Repeat } from './record-types.js';

/** Offsets from a first point at 0,0, with their bounds. */
export class OffsetList {
  /** Pairs. One past 32 bits wraps, and wraps back when it is added to a point that brings it into range. */
  xy = new Int32Array(64);
  count = 0;
  left = 0;
  bottom = 0;
  right = 0;
  top = 0;

  restart(): void {
    this.count = 1;
    this.left = this.bottom = this.right = this.top = 0;
  }

  add(x: number, y: number): void {
    const at = this.count++ * 2;
    if (at === this.xy.length) {
      const larger = new Int32Array(at * 2);
      larger.set(this.xy);
      this.xy = larger;
    }
    this.xy[at] = x;
    this.xy[at + 1] = y;
    if (x < this.left) this.left = x;
    else if (x > this.right) this.right = x;
    if (y < this.bottom) this.bottom = y;
    else if (y > this.top) this.top = y;
  }
}

/** A chunk that starts with a list in force keeps only where it stands in the file, however long it is. */
abstract class ModalList extends OffsetList {
  private block: Block | undefined = undefined;
  private offset = 0;

  get place(): Place | undefined {
    return this.count > 0 ? { block: this.block, offset: this.offset } : undefined;
  }

  restore(stream: RecordStream, place: Place | undefined): void {
    this.count = 0;
    if (!place) return;
    stream.seek(place.block, place.offset);
    this.read(stream);
  }

  abstract read(stream: RecordStream): void;

  protected restartAt(block: Block | undefined, offset: number): void {
    this.block = block;
    this.offset = offset;
    this.restart();
  }
}

export class PointList extends ModalList {
  constructor(private readonly closed: boolean) {
    super();
  }

  read(stream: RecordStream): void {
    this.restartAt(stream.block, stream.offset);
    const type: Points = stream.unsigned();
    const count = stream.unsigned();
    if (count >= MAX_POINTS) throw overLimit('a shape has more points', MAX_POINTS);
    if (type <= Points.VERTICAL_FIRST) return this.readAlternating(stream, count, type === Points.HORIZONTAL_FIRST);
    if (type > Points.SECOND_DIFFERENCES) throw new RecordFault(`a point list has the unknown type ${type}`);
    for (let left = count, x = 0, y = 0, dx = 0, dy = 0; left > 0; left--) {
      if (type < Points.ANY) stream.directedDelta(type === Points.MANHATTAN ? 2 : 3);
      else stream.anyDelta();
      if (type !== Points.SECOND_DIFFERENCES) dx = dy = 0;
      this.add((x += dx += stream.dx), (y += dy += stream.dy));
    }
    const { xy } = this;
    while (this.closed && this.count > 3 && xy[this.count * 2 - 2] === 0 && xy[this.count * 2 - 1] === 0) this.count--;
  }

  /** A polygon leaves out its last corner, which follows from the others. */
  private readAlternating(stream: RecordStream, count: number, horizontal: boolean): void {
    let x = 0;
    let y = 0;
    for (let left = count; left > 0; left--, horizontal = !horizontal) {
      if (horizontal) x += stream.signed();
      else y += stream.signed();
      this.add(x, y);
    }
    if (this.closed) this.add(horizontal ? 0 : x, horizontal ? y : 0);
  }
}

/** For a grid the offsets are only its corners. As in KLayout, a step of no length adds no member. */
export class RepetitionList extends ModalList {
  /** 0 for a list. */
  columns = 0;
  rows = 0;
  columnX = 0;
  columnY = 0;
  rowX = 0;
  rowY = 0;
  /** The row of the table being filled that holds this repetition already, or -1. */
  heldBy = -1;

  read(stream: RecordStream): void {
    const { block, offset } = stream;
    const type: Repeat = stream.unsigned();
    if (type === Repeat.AGAIN) {
      if (this.count === 0) throw new RecordFault('a repetition is reused before any is given');
      return;
    }
    if (type > Repeat.LIST_ON_GRID) throw new RecordFault(`a repetition has the unknown type ${type}`);
    this.restartAt(block, offset);
    this.heldBy = -1;
    const count = stream.unsigned() + 2;
    if (type <= Repeat.COLUMN || type === Repeat.SKEWED_MATRIX || type === Repeat.LINE)
      this.readGrid(stream, type, count);
    else this.readList(stream, type, count);
    if (!fitsCoordinates(this.left, this.bottom, this.right, this.top)) throw tooFar();
  }

  private readGrid(stream: RecordStream, type: Repeat, count: number): void {
    let columns = type === Repeat.COLUMN ? 1 : count;
    let rows = type === Repeat.COLUMN ? count : 1;
    if (type === Repeat.MATRIX || type === Repeat.SKEWED_MATRIX) rows = stream.unsigned() + 2;
    this.columnX = this.columnY = this.rowX = this.rowY = 0;
    if (type <= Repeat.COLUMN) {
      if (columns > 1) this.columnX = stream.unsigned();
      if (rows > 1) this.rowY = stream.unsigned();
    } else {
      stream.anyDelta();
      this.columnX = stream.dx;
      this.columnY = stream.dy;
      if (rows > 1) {
        stream.anyDelta();
        this.rowX = stream.dx;
        this.rowY = stream.dy;
      }
    }
    const { columnX, columnY, rowX, rowY } = this;
    if (columnX === 0 && columnY === 0) columns = 1;
    if (rowX === 0 && rowY === 0) rows = 1;
    if (columns * rows > MAX_GRID_MEMBERS) throw overLimit('a repetition has more members', MAX_GRID_MEMBERS);
    if (Math.max(columns, rows) > 0x7fffffff) throw tooFar();
    if (columns * rows === 1) return;
    this.columns = columns;
    this.rows = rows;
    this.add(columnX * (columns - 1), columnY * (columns - 1));
    this.add(rowX * (rows - 1), rowY * (rows - 1));
    this.add(columnX * (columns - 1) + rowX * (rows - 1), columnY * (columns - 1) + rowY * (rows - 1));
  }

  private readList(stream: RecordStream, type: Repeat, count: number): void {
    if (count > MAX_LISTED_MEMBERS) throw overLimit('a repetition lists more members', MAX_LISTED_MEMBERS);
    const grid = type & 1 ? stream.unsigned() : 1;
    this.columns = 0;
    for (let left = count - 1, x = 0, y = 0; left > 0; left--) {
      let dx = 0;
      let dy = 0;
      if (type >= Repeat.LIST) {
        stream.anyDelta();
        ({ dx, dy } = stream);
      } else if (type >= Repeat.Y_LIST) {
        dy = stream.unsigned();
      } else {
        dx = stream.unsigned();
      }
      if (grid !== 0 && (dx !== 0 || dy !== 0)) this.add((x += dx * grid), (y += dy * grid));
    }
  }
}
