// Builds OASIS files byte by byte, independently of the writer, and reads and writes them in memory.
import { deflateRawSync } from 'node:zlib';
import { runTask } from '../../../src/foundation/task.js';
import { memorySource } from '../../../src/formats/byte-source.js';
import type { ReadOptions } from '../../../src/formats/format.js';
import { readOasis } from '../../../src/formats/oasis/reader.js';
import { writeOasis } from '../../../src/formats/oasis/writer.js';
import { type OutputOptions, planOutput } from '../../../src/formats/output-plan.js';
import type { Point } from '../../../src/geometry/point.js';
import type { Element } from '../../../src/layout/element.js';
import type { Library } from '../../../src/layout/library.js';

/** A number is an unsigned integer, and a string has its length before it. */
export type Field = number | string | Buffer | readonly Field[];

export function bytes(field: Field): Buffer {
  if (Buffer.isBuffer(field)) return field;
  if (typeof field === 'string') return bytes([Buffer.byteLength(field), Buffer.from(field)]);
  if (typeof field !== 'number') return Buffer.concat(field.map(bytes));
  return field < 128 ? Buffer.of(field) : bytes([Buffer.of(128 + (field % 128)), Math.floor(field / 128)]);
}

export const info = (bits: number): Buffer => Buffer.of(bits);
export const signed = (value: number): number => Math.abs(value) * 2 + (value < 0 ? 1 : 0);
export const delta = (x: number, y: number): Field => [signed(x) * 2 + 1, signed(y)];

export function block(...fields: Field[]): Buffer {
  const plain = bytes(fields);
  const packed = deflateRawSync(plain, { level: 1 });
  return bytes([34, 0, plain.length, packed.length, packed]);
}

export const START = bytes([Buffer.from('%SEMI-OASIS\r\n'), 1, '1.0', 0, 1000, 0, Buffer.alloc(12)]);
export const file = (...records: Field[]): Buffer => bytes([START, records, 2, '\0'.repeat(252), 0]);
export const cell = (name: string): Field => [14, name];
/** On layer 1/2, 10 wide and 20 high. */
export const rectangle = (x: number, y: number, repetition?: Field): Field => [
  [20, info(repetition === undefined ? 0x7b : 0x7f), 1, 2, 10, 20, signed(x), signed(y)],
  repetition ?? [],
];

export const read = (data: Buffer, options: ReadOptions = {}): Promise<Library> =>
  runTask(readOasis(memorySource('test.oas', data), options));

export const elementsOf = (library: Library, name = 'A'): Element[] => [...library.requireCell(name).elements()];

/** The elements of a cell made of these records. */
export const decode = async (...records: Field[]): Promise<Element[]> =>
  elementsOf(await read(file(cell('A'), records)));

export async function write(library: Library, options: OutputOptions = {}): Promise<{ data: Buffer; notes: string[] }> {
  const parts: Buffer[] = [];
  const notes = new Set<string>();
  const output = { ...planOutput(library, options), note: (text: string) => void notes.add(text) };
  await runTask(writeOasis(output, { write: (part) => void parts.push(Buffer.from(part)) }));
  return { data: Buffer.concat(parts), notes: [...notes] };
}

/** From "0,0 10,0". */
export const points = (text: string): Point[] =>
  text.split(' ').map((pair) => ({ x: Number(pair.split(',')[0]), y: Number(pair.split(',')[1]) }));
