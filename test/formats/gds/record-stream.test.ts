import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dumpGds } from '../../../src/formats/gds/dump-text.js';
import type { GdsRecord } from '../../../src/formats/gds/record.js';
import { readGdsRecords, writeGdsRecords } from '../../../src/formats/gds/record-stream.js';
import { ReticleError } from '../../../src/foundation/error.js';
import { scratchFile, scratchFolder } from '../../foundation/scratch-folder.js';
import { FUZZ_RUNS, mutationsOf } from '../fuzz-layout.js';
import {
  ascii,
  bits,
  cell,
  ENDLIB,
  gds,
  header,
  label,
  longs,
  REAL,
  reals,
  record,
  shorts,
  square,
  WHOLE_GRAMMAR,
} from './build-gds.js';

async function collect<T>(stream: AsyncIterable<T>): Promise<{ items: T[]; error?: unknown }> {
  const items: T[] = [];
  try {
    for await (const item of stream) items.push(item);
    return { items };
  } catch (error) {
    return { items, error };
  }
}

async function filtered(bytes: Buffer, change?: (record: GdsRecord) => void): Promise<Buffer> {
  const path = scratchFile('a.gds', bytes);
  async function* records(): AsyncIterable<GdsRecord> {
    for await (const record of readGdsRecords(path)) {
      change?.(record);
      yield { ...record };
    }
  }
  await writeGdsRecords(path, records());
  return readFileSync(path);
}

const many = gds(cell('a', ...Array.from({ length: 3000 }, (_, at) => square(1, at * 37))));

describe('the record stream', () => {
  it('gives plain records', async () => {
    const odd = [shorts(13, 40_000), longs(13, [7]), record(27, 4, Buffer.from('41280000', 'hex')), ascii(25, 'abc')];
    const { items } = await collect(readGdsRecords(scratchFile('a', gds(...odd))));
    expect(items[0]).toEqual({ type: 'HEADER', values: [600], offset: 0 });
    expect(items.slice(4)).toMatchObject([
      { values: [40_000] },
      { values: [7] },
      { type: 'MAG', values: [2.5] },
      { type: 'STRING', text: 'abc' },
      { type: 'ENDLIB' },
    ]);
  });

  it('changes a layer in place', async () => {
    const result = await filtered(gds(cell('a', square(59), square(1))), (record) => {
      if (record.type === 'LAYER' && record.values[0] === 59) record.values = [66];
    });
    expect(result).toEqual(gds(cell('a', square(66), square(1))));
  });

  it('encodes a changed real afresh', async () => {
    const result = await filtered(gds(reals(27, REAL.milli)), (record) => {
      if (record.type === 'MAG') record.values[0] = 2;
    });
    expect(result).toEqual(gds(reals(27, REAL.two)));
  });

  it('passes on the same bytes for every record type with any data type, and for padding', async () => {
    const payloads = ['', '6100', '61000000', '00ff6200e9c3', '41ffffffffffffff'].map((hex) => Buffer.from(hex, 'hex'));
    const types = [...Array(60).keys()].filter((type) => type !== 4);
    const records = types.flatMap((type) =>
      [...Array(8).keys()].flatMap((dataType) => payloads.map((data) => record(type, dataType, data))),
    );
    const bytes = Buffer.concat([header(), ...records, ENDLIB, Buffer.alloc(100_001, 'pad')]);
    expect((await filtered(bytes)).equals(bytes)).toBe(true);
  });

  it('reads gzip by content and writes it by suffix', async () => {
    const path = join(scratchFolder(), 'a.gds.gz');
    await writeGdsRecords(path, readGdsRecords(scratchFile('packed', gzipSync(many, { level: 0 }))));
    expect(gunzipSync(readFileSync(path)).equals(many)).toBe(true);
  });

  it.each([
    [{ type: 'LAYER', values: [70_000] }, 'LAYER cannot hold 70000'],
    [{ type: 'XY', values: [0.5] }, 'XY cannot hold 0.5'],
    [{ type: 'MAG', values: [NaN] }, 'MAG cannot hold NaN'],
    [{ type: 'STRING', text: 'x'.repeat(70_000) }, 'STRING of 70000 bytes'],
    [{ type: 'STRING' }, 'STRING needs a text'],
    [{ type: 'LAYR' }, 'GDSII has no record type LAYR'],
  ])('leaves the old file when record %# cannot be written', async (bad, message) => {
    const path = scratchFile('a.gds', 'old');
    await expect(writeGdsRecords(path, [{ type: 'HEADER', values: [600] }, bad as GdsRecord])).rejects.toThrow(
      `${path}: ${message}`,
    );
    expect([readFileSync(path, 'utf8'), readdirSync(dirname(path))]).toEqual(['old', ['a.gds']]);
  });

  it('copies or refuses every mutation', async () => {
    const property = fc.asyncProperty(mutationsOf(WHOLE_GRAMMAR, fc.uint8Array({ maxLength: 4 })), async (bytes) => {
      const result = await filtered(bytes).catch((error: unknown) => error);
      if (!(result instanceof ReticleError)) expect(result).toEqual(bytes);
    });
    await fc.assert(property, { seed: 1, numRuns: FUZZ_RUNS / 10 });
  });
});

describe('dumpGds', () => {
  const dump = async (bytes: Buffer | string) => {
    const { items, error } = await collect(dumpGds(scratchFile('a', bytes)));
    return { lines: items.join('').split('\n').slice(0, -1), error: String(error) };
  };

  it('prints a line for each record, with strings made safe', async () => {
    const { lines } = await dump(Buffer.concat([gds(label('\x1b[2J"\n', bits(26, 0x8000))), Buffer.alloc(6)]));
    expect(lines.slice(2)).toEqual([
      '        34  LIBNAME "CHIP"',
      '        42  UNITS 0.001 1e-9',
      '        62  TEXT',
      '        66  LAYER 3',
      '        72  TEXTTYPE 1',
      '        78  STRANS 0x8000',
      '        84  XY 5,6',
      '        96  STRING "\\x1b[2J\\"\\x0a"',
      '       106  ENDEL',
      '       110  ENDLIB',
      '       114  PADDING 6 bytes',
    ]);
  });

  it.each([
    [gds(cell('a', square(1))).subarray(0, 120), 'DATATYPE 0', 'cut off at byte 120, in cell "a"'],
    [gds(cell('a'), Buffer.alloc(4)), 'ENDSTR', 'impossible length 0 at byte 100, after cell "a"'],
    [gds(record(200, 0)), 'UNITS', 'unknown type 200 at byte 62'],
    [gzipSync(gds()).subarray(0, -3), 'ENDLIB', 'gzip data is cut off'],
    [gzipSync(many).subarray(0, -3), 'ENDLIB', 'gzip data is cut off'],
  ])('prints damaged file %# up to the damage', async (bytes, last, message) => {
    const { lines, error } = await dump(bytes);
    expect(lines.at(-1)).toContain(last);
    expect(error).toContain(message);
  });

  it.each([
    ['%SEMI-OASIS\r\n', 'this is OASIS, not GDSII'],
    ['', 'the file is empty'],
    [Buffer.from('1f8b0800000000000003ffffffff', 'hex'), 'gzip data is damaged'],
  ])('refuses file %#', async (bytes, message) => {
    expect(await dump(bytes)).toEqual({ lines: [], error: expect.stringContaining(message) });
  });
});
