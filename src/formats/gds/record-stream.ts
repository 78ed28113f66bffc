// GDSII record by record, in constant memory and with no regard to the grammar above the records.
import { type ByteSink, writeAtomically } from '../../foundation/atomic-file.js';
import { ReticleError } from '../../foundation/error.js';
import { printable } from '../../foundation/file-string.js';
import { runTask, wait } from '../../foundation/task.js';
import { memorySource } from '../byte-source.js';
import { streamBytes } from '../byte-stream.js';
import { detectFormat, FORMAT_NAMES } from '../detect.js';
import { DamagedFile } from '../format.js';
import { errorInFile } from '../layout-file.js';
import { decodeRecord, encodeRecord, type GdsRecord } from './record.js';
import { RecordBuffer } from './record-buffer.js';
import { Rec, RECORD_HEADER, recordName } from './record-types.js';
import { viewOf } from './values.js';

/** The records of a GDSII file, gzipped or not. A damaged file gives those before the damage, then throws. */
export async function* readGdsRecords(path: string): AsyncIterable<GdsRecord> {
  for await (const records of readRecordBatches(path)) for (const record of records) yield record;
}

/**
 * Writes records as they come, gzipped if the name ends in .gz. The file is replaced only once all are written, so it
 * may be the one that they are read from.
 */
export async function writeGdsRecords(
  path: string,
  records: Iterable<GdsRecord> | AsyncIterable<GdsRecord>,
): Promise<void> {
  const encodeAll = async (sink: ByteSink): Promise<void> => {
    const buffer = new RecordBuffer(sink);
    for await (const record of records) {
      try {
        encodeRecord(record, buffer);
      } catch (error) {
        throw errorInFile(path, error);
      }
    }
    buffer.flush();
  };
  await runTask(writeAtomically(path, (sink) => wait(encodeAll(sink))));
}

/** @internal Spares a promise for each record. */
export async function* readRecordBatches(path: string): AsyncGenerator<GdsRecord[]> {
  const splitter = new RecordSplitter();
  try {
    for await (const block of streamBytes(path)) {
      if (splitter.size === 0) requireGds(path, block);
      yield splitter.split(block);
      if (splitter.damage) throw new DamagedFile(splitter.damage);
    }
    if (splitter.size === 0) requireGds(path, Buffer.alloc(0));
    if (!splitter.ended) throw new DamagedFile(splitter.describe('the file is cut off', splitter.size));
  } catch (error) {
    throw errorInFile(path, error);
  }
}

function requireGds(path: string, start: Buffer): void {
  const format = detectFormat(memorySource(path, start));
  if (format !== 'gds') throw new ReticleError(`this is ${FORMAT_NAMES[format]}, not GDSII`);
}

class RecordSplitter {
  size = 0;
  ended = false;
  damage: string | undefined;
  /** The start of a record that the last block did not finish. */
  private rest: Buffer = Buffer.alloc(0);
  private cell: string | undefined;
  private inCell = false;

  split(block: Buffer): GdsRecord[] {
    const bytes = Buffer.concat([this.rest, block]);
    const view = viewOf(bytes);
    const base = this.size - this.rest.length;
    const records: GdsRecord[] = [];
    this.size += block.length;
    let at = 0;
    while (!this.ended && at + RECORD_HEADER <= bytes.length) {
      const [length, type] = [view.getUint16(at), bytes[at + 2]];
      if (type > Rec.LIBSECUR) this.damage = this.describe(`there is a ${recordName(type)}`, base + at);
      else if (length < RECORD_HEADER || length & 1)
        this.damage = this.describe(`${recordName(type)} has the impossible length ${length}`, base + at);
      if (this.damage || at + length > bytes.length) break;
      const record = decodeRecord(bytes, view, at, base + at);
      records.push(record);
      if (record.type === 'STRNAME') [this.cell, this.inCell] = [record.text, true];
      else if (record.type === 'ENDSTR') this.inCell = false;
      this.ended = record.type === 'ENDLIB';
      at += length;
    }
    if (this.ended && at < bytes.length)
      records.push({ type: 'PADDING', bytes: bytes.subarray(at), offset: base + at });
    this.rest = bytes.subarray(this.ended ? bytes.length : at);
    return records;
  }

  describe(cause: string, offset: number): string {
    const place = this.cell === undefined ? '' : `, ${this.inCell ? 'in' : 'after'} cell "${printable(this.cell)}"`;
    return `${cause} at byte ${offset}${place}`;
  }
}
