import type { ByteSink } from '../../foundation/atomic-file.js';
import { ReticleError } from '../../foundation/error.js';
import { encodeFileString } from '../../foundation/file-string.js';
import type { Point } from '../../geometry/point.js';
import { DATA_TYPES, MAX_RECORD_DATA, Rec, RECORD_HEADER, recordName } from './record-types.js';
import { viewOf, writeReal } from './values.js';

/** Encodes records and hands them to a sink in large blocks. */
export class RecordBuffer {
  private readonly bytes = Buffer.allocUnsafeSlow(1 << 20);
  private readonly view = viewOf(this.bytes);
  private used = 0;

  constructor(private readonly sink: ByteSink) {}

  empty(type: Rec): void {
    this.begin(type, 0);
  }

  /** Signed or unsigned: the same 16 bits. */
  int16(type: Rec, values: readonly number[]): void {
    const at = this.begin(type, values.length * 2);
    values.forEach((value, index) => this.view.setUint16(at + index * 2, value));
  }

  int32(type: Rec, values: readonly number[]): void {
    const at = this.begin(type, values.length * 4);
    values.forEach((value, index) => this.putInt32(at + index * 4, value));
  }

  points(points: readonly Point[]): void {
    let at = this.begin(Rec.XY, points.length * 8);
    for (const { x, y } of points) {
      this.putInt32(at, x);
      this.putInt32(at + 4, y);
      at += 8;
    }
  }

  reals(type: Rec, values: readonly number[]): void {
    const at = this.begin(type, values.length * 8);
    values.forEach((value, index) => writeReal(this.view, at + index * 8, value));
  }

  /** Padded with a NUL to an even length. */
  string(type: Rec, text: string): void {
    const data = encodeFileString(text);
    const at = this.begin(type, data.length + (data.length & 1));
    this.bytes[at + data.length] = 0;
    this.bytes.set(data, at);
  }

  /** Bytes that already are records. */
  raw(records: Uint8Array): void {
    if (this.used + records.length > this.bytes.length) this.flush();
    if (records.length >= this.bytes.length) return this.sink.write(records);
    this.bytes.set(records, this.used);
    this.used += records.length;
  }

  flush(): void {
    if (this.used > 0) this.sink.write(this.bytes.subarray(0, this.used));
    this.used = 0;
  }

  private putInt32(at: number, value: number): void {
    if ((value | 0) !== value)
      throw new ReticleError(`${value} does not fit the 32 bits that GDSII has for a coordinate`);
    this.view.setInt32(at, value);
  }

  /** Returns where the data goes. */
  private begin(type: Rec, dataLength: number): number {
    if (dataLength > MAX_RECORD_DATA)
      throw new ReticleError(
        `${recordName(type)} of ${dataLength} bytes does not fit a GDSII record (at most ${MAX_RECORD_DATA})`,
      );
    if (this.used + RECORD_HEADER + dataLength > this.bytes.length) this.flush();
    const at = this.used;
    this.view.setUint16(at, RECORD_HEADER + dataLength);
    this.bytes[at + 2] = type;
    this.bytes[at + 3] = DATA_TYPES[type];
    this.used += RECORD_HEADER + dataLength;
    return at + RECORD_HEADER;
  }
}
