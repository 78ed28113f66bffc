import { describe, expect, it, vi } from 'vitest';
import { crc32 } from '../../../src/foundation/crc32.js';
import { DamagedFile } from '../../../src/formats/format.js';
import { scratchFolder } from '../../foundation/scratch-folder.js';
import {
  block,
  bytes,
  cell,
  delta,
  elementsOf,
  type Field,
  file,
  info,
  points,
  read,
  rectangle,
  signed,
  START,
} from './bytes.js';

const times = (count: number, field: Field): Buffer => Buffer.alloc(count * bytes(field).length, bytes(field));
const placeNumber = (number: number): Field => [17, info(0xc0), number];

describe('cell names', () => {
  it('shows each chunk to the listener although the names come last', async () => {
    const counts: number[] = [];
    const data = file(
      [13, 1],
      rectangle(0, 0),
      [13, 0],
      placeNumber(1),
      placeNumber(1),
      block([3, 'TOP'], [3, 'LEAF']),
    );
    const library = await read(data, { onChunk: (_library, _chunk, table) => counts.push(table.count) });
    expect(counts).toEqual([1, 2]);
    expect(library.cells().map(({ name }) => name)).toEqual(['LEAF', 'TOP']);
  });

  it('takes a name and a number that is explained later for the same cell', async () => {
    const library = await read(
      file(cell('A'), placeNumber(7), [17, info(0x80), 'B'], cell('B'), rectangle(0, 0), [4, 'B', 7]),
    );
    expect([...library.requireCell('A').children()]).toEqual([[library.requireCell('B'), 2]]);
    expect(library.missingCells()).toEqual([]);
  });

  it('decodes placements of a cell that has been renamed since', async () => {
    const library = await read(file(cell('B'), cell('A'), [17, info(0x80), 'B']));
    library.renameCell('B', 'C');
    expect(elementsOf(library)).toMatchObject([{ cell: 'C' }]);
  });
});

describe('chunks', () => {
  const first = [
    16,
    [21, 0x27, 1, 2, [4, 2, delta(5, 1), delta(-1, 4)], [4, 1, 3, 4]],
    [28, 0x14, 'net', 8, 7],
    [22, info(0xe0), 2, 5, [0, 1, signed(9)]],
    [19, 0x43, 'T', 3, 4],
  ];
  const next = [[21, 0x14, signed(1), 0], 29, [22, 0x08, signed(2)], [19, 0x10, signed(3)]];
  const rounds = 6000;

  it.each<[string, Field]>([
    ['plain records', [first, times(rounds, next)]],
    ['one CBLOCK', block(first, times(rounds, next))],
    ['many CBLOCKs', [block(first), block(), times(rounds / 1000, [block(times(999, next)), next])]],
    ['a CBLOCK too large to hold', block(first, [32, 0, 5 << 20, Buffer.alloc(5 << 20)], times(rounds, next))],
  ])('decodes the last one first, with all modal variables, from %s', async (_, records) => {
    vi.stubEnv('XDG_CACHE_HOME', scratchFolder());
    const library = await read(file(cell('A'), records));
    const a = library.requireCell('A');
    expect([a.chunks.length, a.nextId]).toEqual([3, 3 * rounds + 3]);
    expect([3, 2, 1].map((back) => a.get(a.nextId - back))).toMatchObject([
      {
        points: points('6000,11998 6005,11999 6004,12003'),
        repetition: { offsets: points('0,0 3,0 7,0') },
        properties: [{ name: 'net', values: [7] }],
      },
      { points: points('6000,12000 6009,12000'), width: 4, layer: { layer: 1, datatype: 2 } },
      { text: 'T', origin: { x: 18000, y: 0 }, layer: { layer: 3, datatype: 4 } },
    ]);
    expect(a.chunks.map((chunk) => chunk.table().count)).toEqual(a.chunks.map((chunk) => chunk.count));
    library.close();
    vi.unstubAllEnvs();
  });
});

describe('checksums', () => {
  const sum = (data: Buffer): number => data.reduce((total, byte) => total + byte, 0);

  it.each([
    [1, 0],
    [1, 13],
    [2, 0],
    [2, 13],
  ])('verifies scheme %i counted from byte %i', async (scheme, from) => {
    const data = bytes([START, cell('A'), 2, '\0'.repeat(248), scheme, Buffer.alloc(4)]);
    const covered = data.subarray(from, -4);
    data.writeUInt32LE(scheme === 1 ? crc32(covered, 0) : sum(covered), data.length - 4);
    expect((await read(data)).cells()).toHaveLength(1);
    data[START.length + 2]++;
    await expect(read(data)).rejects.toThrow('does not match the checksum');
  });

  it('uses the standard CRC', () => {
    expect(crc32(Buffer.from('6789'), crc32(Buffer.from('12345'), 0))).toBe(0xcbf43926);
  });
});

describe('bad input', () => {
  it.each<[string, Field]>([
    ['unknown type 99 at byte 37, in cell "A"', 99],
    ['unknown type 99 at byte 1 of the CBLOCK at byte 37, in cell "A"', block(0, 99)],
    ['leaves out its layer', [20, 0]],
    ['leaves out its layer', [rectangle(0, 0), cell('B'), 20, 0]],
    ['leaves out its size', [20, 0x03, 1, 2]],
    ['leaves out its point list', [21, 0x03, 1, 2]],
    ['repetition is reused before', rectangle(0, 0, 0)],
    ['property is reused before', 29],
    ['32 bits', rectangle(2 ** 31 - 5, 0)],
    ['32 bits', rectangle(0, -(2 ** 40))],
    ['32 bits', rectangle(0, 0, [2, 1000, 2 ** 22])],
    ['32 bits', [21, 0x23, 1, 2, [4, 2, delta(2 ** 32, 1), delta(1, 1)]]],
    ['64 bits', [20, 0x01, 2 ** 70]],
    ['more members than the limit', rectangle(0, 0, [1, 1e8, 1e8, 1, 1])],
    ['lists more members', rectangle(0, 0, [4, 1e9])],
    ['more points than the limit', [21, 0x23, 1, 2, 4, 1e9]],
    ['string has more bytes', [19, 0x40, 1e9]],
    ['property has more values', [28, info(0xf4), 'p', 1e9]],
    ['unpack to more bytes', [34, 0, 1e12, 1, 0]],
    ['does not unpack to the size it states', [34, 0, 10, block(Buffer.alloc(1e6)).subarray(5)]],
    ['data of a CBLOCK is damaged', [34, 0, 10, 2, Buffer.of(0xff, 0xff)]],
    ['inside another', block(block(0))],
    ['past the end of its CBLOCK', block(20)],
    ['more property values', block(rectangle(0, 0), [28, info(0xf4), 'p', 1000, times(1000, [8, 0])], times(1000, 29))],
    ['magnification 0', [18, info(0x84), 'B', 0, 0]],
    ['defined a second time', cell('A')],
    ['outside any cell', [[3, 'X'], rectangle(0, 0)]],
    [
      'number 1 is given twice',
      [
        [6, 'a', 1],
        [6, 'b', 1],
      ],
    ],
    ['no TEXTSTRING record has the number 2, which is used at byte 37, in cell "A"', [19, 0x63, 2, 0, 0]],
    ['no CELLNAME record has the number 4', placeNumber(4)],
    ['END record stands before', [2, '', 0]],
  ])('says "%s"', async (message, records) => {
    const reading = read(file(cell('A'), records));
    await expect(reading).rejects.toThrow(message);
    await expect(reading).rejects.toBeInstanceOf(DamagedFile);
  });

  it('refuses a long list that is reused without end', async () => {
    const longList = [rectangle(0, 0), [28, info(0xf4), 'p', 10_000, times(10_000, [8, 0])]];
    await expect(read(file(cell('A'), block(longList, times(1e5, [20, 0, 29]))))).rejects.toThrow(
      'lists have more entries',
    );
  });

  it('refuses cells that place each other, and a bad header', async () => {
    await expect(read(file([13, 0], placeNumber(0), [3, 'A']))).rejects.toThrow('cycle: A > A');
    await expect(read(Buffer.from('%SEMI-OASIS\n\x01\x031.0'))).rejects.toThrow('text mode');
  });

  it.each([false, true])('opens what comes before a cut on request (packed: %s)', async (packed) => {
    const records = Array.from({ length: 500 }, (_, at) => rectangle(at * at, at));
    const whole = file([13, 0], packed ? block(records) : records, [3, 'A']);
    const cut = whole.subarray(0, whole.length >> 1);
    await expect(read(cut)).rejects.toThrow('the file is cut off');
    const library = await read(cut, { partial: true });
    const kept = elementsOf(library, '#0');
    expect(library.damage).toMatch(/cut off at byte \d+.*, in cell "#0"/);
    expect(kept.length).toBeGreaterThan(100);
    expect(kept).toEqual(elementsOf(await read(whole)).slice(0, kept.length));
  });

  it('finds the names beyond the damage through the table offsets', async () => {
    const body = bytes([START, [13, 0], rectangle(0, 0), 99]);
    body[START.length - 11] = body.length;
    const library = await read(bytes([body, block([3, 'A']), 2]), { partial: true });
    expect(library.damage).toContain('in cell "A"');
    expect(elementsOf(library)).toHaveLength(1);
  });
});
