import { ElementTable } from '../layout/element-table.js';

const RING_WORDS = 1 << 21;
/** The words before the ring: how many have been written and read. Both wrap around at 32 bits. */
const WRITTEN = 0;
const READ = 1;
const START = 2;
const HEADER_WORDS = 4;
/** In a header's place for the row count: the table was not sent, or there will be no more. */
const LEFT_OUT = -1;
const END = -2;
/** A reader that has not moved for this long is given up on. */
const PATIENCE_MS = 2000;

export interface Delivery {
  readonly cellId: number;
  readonly layerCount: number;
  /** Valid until the next delivery. Undefined for a table that the ring cannot carry. */
  readonly table: ElementTable | undefined;
}

/** Passes element tables from one thread to another through shared memory, in order and without garbage. */
export class TableRing {
  private readonly words: Int32Array;
  private position = 0;
  private received = new ElementTable();

  constructor(readonly memory = new SharedArrayBuffer((START + RING_WORDS) * 4)) {
    this.words = new Int32Array(memory);
  }

  /** Waits for room. Returns false if the reader has stopped. */
  send(cellId: number, layerCount: number, table: ElementTable): boolean {
    const { count, dataLength } = table;
    const length = count * 7 + Math.ceil(count / 4) + dataLength;
    if (table.details.size > 0 || length > RING_WORDS / 2)
      return this.write([Int32Array.of(cellId, layerCount, LEFT_OUT, 0)]);
    return this.write([Int32Array.of(cellId, layerCount, count, dataLength), ...columnsOf(table)]);
  }

  end(): boolean {
    return this.write([Int32Array.of(0, 0, END, 0)]);
  }

  /** Waits for the next table; undefined after the last. */
  receive(): Delivery | undefined {
    const { words } = this;
    while (Atomics.load(words, WRITTEN) === this.position) Atomics.wait(words, WRITTEN, this.position);
    const header = new Int32Array(HEADER_WORDS);
    this.copy(header, false);
    const [cellId, layerCount, count, dataLength] = header;
    if (count >= 0) {
      if (this.received.kinds.length < count + 4 || this.received.data.length < dataLength)
        this.received = new ElementTable(count * 2 + 4, dataLength * 2);
      [this.received.count, this.received.dataLength] = [count, dataLength];
      for (const column of columnsOf(this.received)) this.copy(column, false);
    }
    Atomics.store(words, READ, this.position);
    Atomics.notify(words, READ);
    return count === END ? undefined : { cellId, layerCount, table: count >= 0 ? this.received : undefined };
  }

  private write(parts: Int32Array[]): boolean {
    const { words } = this;
    const length = parts.reduce((sum, part) => sum + part.length + 1, 0);
    for (
      let read = Atomics.load(words, READ);
      ((this.position - read) | 0) + length > RING_WORDS;
      read = Atomics.load(words, READ)
    ) {
      if (Atomics.wait(words, READ, read, PATIENCE_MS) === 'timed-out') return false;
    }
    for (const part of parts) this.copy(part, true);
    Atomics.store(words, WRITTEN, this.position);
    Atomics.notify(words, WRITTEN);
    return true;
  }

  private copy(part: Int32Array, intoRing: boolean): void {
    for (let done = 0; done < part.length;) {
      const at = this.position & (RING_WORDS - 1);
      const length = Math.min(part.length - done, RING_WORDS - at);
      if (intoRing) this.words.set(length === part.length ? part : part.subarray(done, done + length), START + at);
      else part.set(this.words.subarray(START + at, START + at + length), done);
      done += length;
      this.position = (this.position + length) | 0;
    }
    // V8 copies shared memory byte by byte unless both sides start on a multiple of eight.
    this.position = (this.position + (this.position & 1)) | 0;
  }
}

function columnsOf({
  kinds,
  tags,
  boxes,
  pointsAt,
  repetitionAt,
  data,
  count,
  dataLength,
}: ElementTable): Int32Array[] {
  const kindWords = new Int32Array(kinds.buffer, kinds.byteOffset, Math.ceil(count / 4));
  return [
    kindWords,
    tags.subarray(0, count),
    boxes.subarray(0, count * 4),
    pointsAt.subarray(0, count),
    repetitionAt.subarray(0, count),
    data.subarray(0, dataLength),
  ];
}
