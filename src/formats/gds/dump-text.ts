import { printable } from '../../foundation/file-string.js';
import type { GdsRecord } from './record.js';
import { readRecordBatches } from './record-stream.js';
import { DATA_TYPES, DataType, Rec } from './record-types.js';

const OFFSET_WIDTH = 10;

/** Blocks of whole lines, one line for each record. A damaged file gives the lines before the damage, then throws. */
export async function* dumpGds(path: string): AsyncIterable<string> {
  for await (const records of readRecordBatches(path)) {
    let text = '';
    for (const record of records)
      text += `${String(record.offset).padStart(OFFSET_WIDTH)}  ${record.type}${content(record)}\n`;
    if (text) yield text;
  }
}

function content(record: GdsRecord): string {
  if (record.type === 'PADDING') return ` ${record.bytes.length} bytes`;
  if ('text' in record) return ` "${printable(record.text.replace(/["\\]/g, '\\$&'))}"`;
  if (!('values' in record)) return '';
  const dataType: DataType = DATA_TYPES[Rec[record.type]];
  let text = '';
  record.values.forEach((value, at) => {
    text += record.type === 'XY' && at % 2 === 1 ? ',' : ' ';
    if (dataType === DataType.Bits) text += `0x${value.toString(16).padStart(4, '0')}`;
    else text += dataType === DataType.Real64 ? Number(value.toPrecision(15)) : value;
  });
  return text;
}
