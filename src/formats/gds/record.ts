// One GDSII record as a plain object, and its bytes.
import { ReticleError } from '../../foundation/error.js';
import { decodeFileString } from '../../foundation/file-string.js';
import type { RecordBuffer } from './record-buffer.js';
import { DATA_TYPES, DataType, Rec, RECORD_HEADER } from './record-types.js';
import { readReal, viewOf } from './values.js';

type EmptyType =
  | 'ENDLIB'
  | 'ENDSTR'
  | 'BOUNDARY'
  | 'PATH'
  | 'SREF'
  | 'AREF'
  | 'TEXT'
  | 'ENDEL'
  | 'TEXTNODE'
  | 'NODE'
  | 'BOX'
  | 'ENDMASKS';
type TextType =
  | 'LIBNAME'
  | 'STRNAME'
  | 'SNAME'
  | 'STRING'
  | 'USTRING'
  | 'REFLIBS'
  | 'FONTS'
  | 'ATTRTABLE'
  | 'STYPTABLE'
  | 'PROPVALUE'
  | 'MASK'
  | 'SRFNAME';

/** A record holds nothing, a text or numbers, as its type says. PADDING stands for any bytes after ENDLIB. */
export type GdsRecord = {
  /** Where it was read, in unpacked bytes. Not used in writing. */
  offset?: number;
  /** The record as read, where its content does not fix every byte. Written as long as the content is unchanged. */
  bytes?: Uint8Array;
} & (
  | { type: EmptyType }
  | { type: TextType; text: string }
  | { type: Exclude<keyof typeof Rec, EmptyType | TextType>; values: number[] }
  | { type: 'PADDING'; bytes: Uint8Array }
);

type NumberReader = readonly [size: number, read: (view: DataView, at: number) => number];

const UNSIGNED: NumberReader = [2, (view, at) => view.getUint16(at)];
const shortReal = new DataView(new ArrayBuffer(8));
const NUMBER_READERS: Partial<Record<number, NumberReader>> = {
  [DataType.Bits]: UNSIGNED,
  [DataType.Int16]: [2, (view, at) => view.getInt16(at)],
  [DataType.Int32]: [4, (view, at) => view.getInt32(at)],
  [DataType.Real32]: [
    4,
    (view, at) => {
      shortReal.setUint32(0, view.getUint32(at));
      return readReal(shortReal, 0);
    },
  ],
  [DataType.Real64]: [8, readReal],
};
const NEVER_NEGATIVE = new Set([
  Rec.LAYER,
  Rec.DATATYPE,
  Rec.TEXTTYPE,
  Rec.BOXTYPE,
  Rec.NODETYPE,
  Rec.COLROW,
  Rec.PROPATTR,
]);

/** Decodes the whole record, of a known type, that starts at `start`. */
export function decodeRecord(bytes: Buffer, view: DataView, start: number, offset: number): GdsRecord {
  const [end, type, declared] = [start + view.getUint16(start), bytes[start + 2], bytes[start + 3]];
  const standard: DataType = DATA_TYPES[type];
  let at = start + RECORD_HEADER;
  let record: object;
  let regular = declared === standard;
  if (standard === DataType.None) {
    record = { type: Rec[type], offset };
    regular &&= at === end;
  } else if (standard === DataType.Ascii) {
    let stop = end;
    while (stop > at && bytes[stop - 1] === 0) stop--;
    record = { type: Rec[type], text: decodeFileString(bytes, at, stop), offset };
    regular &&= end - stop < 2;
  } else {
    const unsigned = declared === DataType.Int16 && NEVER_NEGATIVE.has(type);
    const [size, read] = unsigned ? UNSIGNED : (NUMBER_READERS[declared] ?? NUMBER_READERS[standard] ?? UNSIGNED);
    const values = [];
    for (; at + size <= end; at += size) values.push(read(view, at));
    record = { type: Rec[type], values, offset };
    // A real has 56 bits, and a number holds only 53 of them.
    regular &&= at === end && standard !== DataType.Real64;
  }
  return (regular ? record : { ...record, bytes: new Uint8Array(bytes.subarray(start, end)) }) as GdsRecord;
}

export function encodeRecord(record: GdsRecord, into: RecordBuffer): void {
  if (record.type === 'PADDING') return into.raw(record.bytes);
  const type = Rec[record.type];
  if (typeof type !== 'number') throw new ReticleError(`GDSII has no record type ${record.type}`);
  if (record.bytes && isUnchanged(record, record.bytes)) return into.raw(record.bytes);
  const dataType: DataType = DATA_TYPES[type];
  if (dataType === DataType.None) return into.empty(type);
  if (dataType === DataType.Ascii) {
    if (!('text' in record)) throw new ReticleError(`${record.type} needs a text`);
    return into.string(type, record.text);
  }
  if (!('values' in record)) throw new ReticleError(`${record.type} needs values`);
  const { values } = record;
  const misfit = values.findIndex((value) => !fits(dataType, value));
  if (misfit >= 0) throw new ReticleError(`${record.type} cannot hold ${values[misfit]}`);
  if (dataType === DataType.Real64) into.reals(type, values);
  else if (dataType === DataType.Int32) into.int32(type, values);
  else into.int16(type, values);
}

function fits(dataType: DataType, value: number): boolean {
  if (dataType === DataType.Real64) return Math.abs(value) < 16 ** 63;
  return (value | 0) === value && (dataType === DataType.Int32 || (value >= -0x8000 && value <= 0xffff));
}

function isUnchanged(record: GdsRecord, stored: Uint8Array): boolean {
  const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.length);
  if (bytes.length < RECORD_HEADER || bytes.readUInt16BE() !== bytes.length || Rec[bytes[2]] !== record.type)
    return false;
  const content = (of: GdsRecord): string => ('values' in of ? String(of.values) : 'text' in of ? of.text : '');
  return content(record) === content(decodeRecord(bytes, viewOf(bytes), 0, 0));
}
