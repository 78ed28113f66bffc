import { deflateRawSync } from 'node:zlib';
import type { ByteSink } from '../../foundation/atomic-file.js';
import { crc32 } from '../../foundation/crc32.js';
import { ReticleError } from '../../foundation/error.js';
import { encodeFileString } from '../../foundation/file-string.js';
import { MAX_STRING_BYTES } from './limits.js';
import { Rec, Value } from './record-types.js';

/** Deflating this much takes about 20 ms, and larger blocks pack no better. */
export const BLOCK_BYTES = 512 << 10;
/** Below this a CBLOCK's own header eats the gain. */
const LEAST_BLOCK_BYTES = 48;
const BLOCK_HEADER_BYTES = 8;

/** The number of the direction, for a step along an axis or a diagonal; else -1. */
export function directionOf(x: number, y: number): number {
  if (y === 0) return x >= 0 ? 0 : 2;
  if (x === 0) return y > 0 ? 1 : 3;
  if (Math.abs(x) !== Math.abs(y)) return -1;
  return y > 0 ? (x > 0 ? 4 : 5) : x > 0 ? 7 : 6;
}

/** Collects the numbers and strings that records are made of. */
export class RecordBuffer {
  length = 0;
  private bytes = Buffer.allocUnsafe(256);

  byte(value: number): void {
    if (this.length === this.bytes.length) this.makeRoom(1);
    this.bytes[this.length++] = value;
  }

  unsigned(value: number): void {
    for (; value > 0x7fffffff; value = Math.floor(value / 0x80)) this.byte((value % 0x80) | 0x80);
    for (; value > 0x7f; value >>= 7) this.byte((value & 0x7f) | 0x80);
    this.byte(value);
  }

  signed(value: number): void {
    this.unsigned(value < 0 ? 1 - 2 * value : 2 * value);
  }

  /** For a step that has a direction, whose number takes the lowest `bits`. */
  directedDelta(x: number, y: number, bits: number): void {
    this.unsigned(Math.abs(x || y) * (1 << bits) + directionOf(x, y));
  }

  anyDelta(x: number, y: number): void {
    const direction = directionOf(x, y);
    if (direction >= 0) return this.unsigned(Math.abs(x || y) * 16 + direction * 2);
    this.unsigned(Math.abs(x) * 4 + (x < 0 ? 3 : 1));
    this.signed(y);
  }

  real(value: number): void {
    if (Number.isSafeInteger(value)) {
      this.byte(value < 0 ? Value.NEGATIVE_WHOLE : Value.WHOLE);
      return this.unsigned(Math.abs(value));
    }
    this.byte(Value.DOUBLE);
    this.makeRoom(8);
    this.length = this.bytes.writeDoubleLE(value, this.length);
  }

  string(text: string): void {
    const bytes = encodeFileString(text);
    if (bytes.length > MAX_STRING_BYTES) throw new ReticleError(`a string is longer than ${MAX_STRING_BYTES >> 20} MB`);
    this.unsigned(bytes.length);
    this.raw(bytes);
  }

  raw(bytes: Uint8Array): void {
    this.makeRoom(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Empties the buffer. The result is valid until it is written to again. */
  take(): Buffer {
    const bytes = this.bytes.subarray(0, this.length);
    this.length = 0;
    return bytes;
  }

  private makeRoom(more: number): void {
    if (this.length + more > this.bytes.length) this.bytes = Buffer.concat([this.bytes], (this.length + more) * 2);
  }
}

/** Sends records on to the file, packed or plain, and keeps count of its size and checksum. */
export class RecordOutput {
  readonly records = new RecordBuffer();
  position = 0;
  crc = 0;
  private readonly header = new RecordBuffer();

  constructor(private readonly sink: ByteSink) {}

  send(bytes: Uint8Array): void {
    this.sink.write(bytes);
    this.position += bytes.length;
    this.crc = crc32(bytes, this.crc);
  }

  sendPlain(): void {
    this.send(this.records.take());
  }

  /** As a CBLOCK, where that is shorter. */
  sendPacked(): void {
    const { header } = this;
    const plain = this.records.take();
    const packed = plain.length < LEAST_BLOCK_BYTES ? plain : deflateRawSync(plain);
    if (packed.length + BLOCK_HEADER_BYTES >= plain.length) return this.send(plain);
    for (const field of [Rec.CBLOCK, 0, plain.length, packed.length]) header.unsigned(field);
    this.send(header.take());
    this.send(packed);
  }

  /** To be called between records. True if it sent a block. */
  sendIfFull(): boolean {
    if (this.records.length < BLOCK_BYTES) return false;
    this.sendPacked();
    return true;
  }
}
