// The START and END records around a file's content, and what they lead to.
import { crc32 } from '../../foundation/crc32.js';
import { tidy } from '../../foundation/numbers.js';
import type { Task } from '../../foundation/task.js';
import { type ByteSource, ReadBuffer } from '../byte-source.js';
import { type BlockStore, isLargeBlock } from './blocks.js';
import { isProperty } from './element-decoder.js';
import { maxUnpackedBytes, RecordFault } from './limits.js';
import { ModalProperty } from './modal-property.js';
import { Names } from './names.js';
import { RecordStream } from './record-stream.js';
import { END_RECORD_BYTES, MAGIC, Rec, Validation } from './record-types.js';

const TABLE_COUNT = 6;
const CHECK_STEP_BYTES = 1 << 20;

export interface Start {
  /** In micrometres. */
  readonly dbu: number;
  /** Undefined where the END record has them. */
  readonly tableOffsets: readonly number[] | undefined;
}

export function readStart(stream: RecordStream): Start {
  if (stream.take(MAGIC.length).toString('latin1') !== MAGIC)
    throw new RecordFault('the first line ends wrongly, as after a transfer in text mode,');
  if (stream.nextRecord() !== Rec.START) throw new RecordFault('there is no START record');
  const version = stream.string();
  if (version !== '1.0') throw new RecordFault(`the OASIS version is "${version.slice(0, 20)}", not "1.0",`);
  const unit = stream.real();
  const dbu = tidy(1 / unit);
  if (!(dbu > 0 && Number.isFinite(dbu))) throw new RecordFault(`the unit is ${unit} steps per micrometre`);
  return { dbu, tableOffsets: stream.unsigned() === 0 ? readTableOffsets(stream) : undefined };
}

function readTableOffsets(stream: RecordStream): number[] {
  return Array.from({ length: TABLE_COUNT }, () => {
    stream.unsigned(); // Whether the table is strict makes no difference to a reader of the whole file.
    return stream.unsigned();
  });
}

/** Reads the rest of the END record and verifies its signature. */
export function* readEnd(stream: RecordStream, start: Start, source: ByteSource): Task<void> {
  if (stream.block) throw new RecordFault('the END record stands inside a CBLOCK');
  if (!start.tableOffsets) readTableOffsets(stream);
  stream.skipString();
  const scheme: Validation = stream.unsigned();
  if (scheme > Validation.SUM) throw new RecordFault(`the END record has the unknown validation scheme ${scheme}`);
  const signedEnd = stream.offset;
  const signature = scheme === Validation.NONE ? undefined : stream.take(4).readUInt32LE();
  // Any stray byte 2 reads as END, and would silently drop the rest.
  if (source.size - stream.recordOffset > END_RECORD_BYTES && stream.offset - stream.recordOffset !== END_RECORD_BYTES)
    throw new RecordFault('an END record stands before the end of the file');
  if (signature === undefined) return;
  // Writers differ on whether the signature covers the first line.
  for (const from of [0, MAGIC.length]) if ((yield* sign(source, from, signedEnd, scheme)) === signature) return;
  throw new RecordFault('the content does not match the checksum');
}

function* sign(source: ByteSource, from: number, to: number, scheme: Validation): Task<number> {
  const room = new ReadBuffer();
  let signature = 0;
  for (let at = from; at < to; at += CHECK_STEP_BYTES) {
    const bytes = source.read(at, Math.min(CHECK_STEP_BYTES, to - at), room);
    if (scheme === Validation.CRC) signature = crc32(bytes, signature);
    else for (let byte = 0; byte < bytes.length; byte++) signature = (signature + bytes[byte]) >>> 0;
    yield { label: 'checking', fraction: at / to };
  }
  return signature;
}

/** Adds the names that lie beyond some damage, as far as the table offsets still lead to them. */
export function* salvageNames(store: BlockStore, start: Start, names: Names): Task<void> {
  const stream = new RecordStream(store);
  for (const [index, table] of names.tables.entries()) {
    if (table.awaited.size === 0) continue;
    const found = new Names();
    try {
      const offset = (start.tableOffsets ?? offsetsAtEnd(stream, store.source.size))[index];
      if (offset > 0) yield* readTable(stream, store, offset, found);
    } catch (error) {
      if (!(error instanceof RecordFault)) throw error;
    }
    for (const number of table.awaited.keys()) {
      const text = found.tables[index].strings.get(number);
      if (text === undefined) continue;
      table.strings.set(number, text);
      table.awaited.delete(number);
    }
  }
}

function offsetsAtEnd(stream: RecordStream, size: number): number[] {
  stream.seek(undefined, Math.max(0, size - END_RECORD_BYTES));
  return stream.nextRecord() === Rec.END ? readTableOffsets(stream) : [];
}

function* readTable(stream: RecordStream, store: BlockStore, offset: number, names: Names): Task<void> {
  let allowance = maxUnpackedBytes(store.source.size);
  const property = new ModalProperty();
  stream.seek(undefined, offset);
  for (let records = 1; ; records++) {
    const type = stream.nextRecord();
    if (Names.isEntry(type)) {
      names.readEntry(type, stream);
    } else if (isProperty(type)) {
      property.read(type, stream, names);
    } else if (type === Rec.CBLOCK) {
      const block = stream.blockHeader();
      if ((allowance -= block.size) < 0) return;
      if (isLargeBlock(block)) yield* store.spill(block);
      stream.seek(block, 0);
    } else if (type !== Rec.PAD) {
      return;
    }
    if (records % 10_000 === 0) yield;
  }
}
