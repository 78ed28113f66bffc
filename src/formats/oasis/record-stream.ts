import { decodeFileString } from '../../foundation/file-string.js';
import type { Block, BlockStore } from './blocks.js';
import { MAX_STRING_BYTES, overLimit, RecordFault } from './limits.js';
import { DIRECTION_X, DIRECTION_Y, Value } from './record-types.js';

/** An offset in a CBLOCK's unpacked bytes or, without a block, in the file. */
export interface Place {
  readonly block: Block | undefined;
  readonly offset: number;
}

const SMALL = 0x7fffffff;

/** Reads the numbers and strings that records are made of, in and out of CBLOCKs. */
export class RecordStream {
  block: Block | undefined = undefined;
  /** Where the current record starts. */
  recordOffset = 0;
  /** The last delta read. */
  dx = 0;
  dy = 0;
  private bytes: Buffer = Buffer.alloc(0);
  private base = 0;
  private at = 0;
  private end = 0;

  constructor(private readonly store: BlockStore) {}

  get offset(): number {
    return this.base + this.at;
  }

  /** Where the current record, or the CBLOCK around it, starts in the file. */
  get fileOffset(): number {
    return this.block?.start ?? this.recordOffset;
  }

  describePlace(): string {
    return `byte ${this.recordOffset}${this.block ? ` of the CBLOCK at byte ${this.block.start}` : ''}`;
  }

  seek(block: Block | undefined, offset: number, least = 1): void {
    this.bytes = this.store.bytesFrom(block, offset, least);
    this.block = block;
    this.base = offset;
    this.at = 0;
    this.end = this.bytes.length;
  }

  /** Returns the record's type. */
  nextRecord(): number {
    if (this.at === this.end && this.block?.size === this.offset) this.seek(undefined, this.block.end);
    this.recordOffset = this.base + this.at;
    return this.unsigned();
  }

  /** The rest of a CBLOCK record. Seek to the block to read the records in it. */
  blockHeader(): Block {
    if (this.block) throw new RecordFault('a CBLOCK stands inside another');
    const method = this.unsigned();
    if (method !== 0) throw new RecordFault(`a CBLOCK has the unknown compression ${method}`);
    const size = this.unsigned();
    const length = this.unsigned();
    return { start: this.recordOffset, dataStart: this.offset, end: this.offset + length, size };
  }

  byte(): number {
    if (this.at === this.end) this.need(1);
    return this.bytes[this.at++];
  }

  unsigned(): number {
    const { bytes, at } = this;
    if (at + 3 > this.end) return this.longUnsigned();
    const first = bytes[at];
    if (first < 0x80) {
      this.at = at + 1;
      return first;
    }
    const second = bytes[at + 1];
    if (second < 0x80) {
      this.at = at + 2;
      return (first & 0x7f) | (second << 7);
    }
    const third = bytes[at + 2];
    if (third >= 0x80) return this.longUnsigned();
    this.at = at + 3;
    return (first & 0x7f) | ((second & 0x7f) << 7) | (third << 14);
  }

  signed(): number {
    const value = this.unsigned();
    const size = value <= SMALL ? value >> 1 : Math.floor(value / 2);
    return value & 1 ? 0 - size : size;
  }

  /** A length along one of 4 or 8 directions, which take the lowest `bits`. */
  directedDelta(bits: number): void {
    const value = this.unsigned();
    this.direct(value & ((1 << bits) - 1), value <= SMALL ? value >> bits : Math.floor(value / (1 << bits)));
  }

  anyDelta(): void {
    const value = this.unsigned();
    if ((value & 1) === 0) return this.direct((value >> 1) & 7, value <= SMALL ? value >> 4 : Math.floor(value / 16));
    const size = value <= SMALL ? value >> 2 : Math.floor(value / 4);
    this.dx = value & 2 ? 0 - size : size;
    this.dy = this.signed();
  }

  real(type: Value = this.unsigned()): number {
    if (type === Value.FLOAT) return this.take(4).readFloatLE();
    if (type === Value.DOUBLE) return this.take(8).readDoubleLE();
    if (type > Value.DOUBLE) throw new RecordFault(`a real number has the unknown type ${type}`);
    const numerator = type === Value.RECIPROCAL || type === Value.NEGATIVE_RECIPROCAL ? 1 : this.unsigned();
    const denominator = type >= Value.RECIPROCAL ? this.unsigned() : 1;
    if (denominator === 0) throw new RecordFault('a real number is divided by zero');
    return type & 1 ? 0 - numerator / denominator : numerator / denominator;
  }

  string(): string {
    const length = this.unsigned();
    if (length > MAX_STRING_BYTES) throw overLimit('a string has more bytes', MAX_STRING_BYTES);
    this.need(length);
    return decodeFileString(this.bytes, this.at, (this.at += length));
  }

  /** For data of any length that nobody reads. */
  skipString(): void {
    for (let left = this.unsigned(); left > 0;) {
      this.need(1);
      const step = Math.min(left, this.end - this.at);
      this.at += step;
      left -= step;
    }
  }

  /** Valid until the next read. */
  take(length: number): Buffer {
    this.need(length);
    return this.bytes.subarray(this.at, (this.at += length));
  }

  /** Subtracts where it could multiply, which would give -0 and turn whole numbers into doubles. */
  private direct(direction: number, size: number): void {
    const x = DIRECTION_X[direction];
    const y = DIRECTION_Y[direction];
    this.dx = x === 0 ? 0 : x > 0 ? size : 0 - size;
    this.dy = y === 0 ? 0 : y > 0 ? size : 0 - size;
  }

  private longUnsigned(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.byte();
      if (shift < 21) value |= (byte & 0x7f) << shift;
      else if (shift === 21) value += (byte & 0x7f) << shift;
      else if (byte & 0x7f) value += (byte & 0x7f) * 2 ** shift;
      if (value > 2 ** 64) throw new RecordFault('a number does not fit in 64 bits');
      if (byte < 0x80) return value <= SMALL ? value | 0 : value;
    }
  }

  private need(length: number): void {
    if (this.at + length <= this.end) return;
    if (this.block && this.offset + length > this.block.size)
      throw new RecordFault('a record runs past the end of its CBLOCK');
    this.seek(this.block, this.offset, length);
    if (length > this.end) throw new RecordFault('the file is cut off');
  }
}
