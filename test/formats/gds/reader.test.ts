import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DamagedFile } from '../../../src/formats/format.js';
import { readGds } from '../../../src/formats/gds/reader.js';
import type { Library } from '../../../src/layout/library.js';
import { cellNames, elementsOf, openContent, save } from '../files.js';
import { fuzzReader, mutationsOf } from '../fuzz-layout.js';
import {
  aref,
  ascii,
  bare,
  boundary,
  cell,
  element,
  ENDLIB,
  gds,
  header,
  label,
  longs,
  path,
  REAL,
  reals,
  record,
  shorts,
  square,
  sref,
  WHOLE_GRAMMAR,
  xy,
} from './build-gds.js';

const zigzag = (points: number): number[] =>
  Array.from({ length: points }, (_, at) => [at * 10, 100 + (at % 2) * 10]).flat();
const first = (library: Library) => elementsOf(library, 'a')[0];

describe('the grammar', () => {
  it('reads the header', async () => {
    expect(await openContent(WHOLE_GRAMMAR)).toMatchObject({
      name: 'CHIP',
      dbu: 0.001,
      format: 'gds',
      modified: new Date(2024, 1, 29, 13, 5, 9),
      accessed: new Date(2024, 2, 1),
    });
  });

  it('reads every kind of shape', async () => {
    const library = await openContent(WHOLE_GRAMMAR);
    expect(elementsOf(library, 'leaf')).toMatchObject([
      { kind: 'box', layer: { layer: 1, datatype: 0 }, box: { left: 0, bottom: 0, right: 10, top: 10 } },
      {
        kind: 'polygon',
        points: { length: 3 },
        properties: [
          { attribute: 1, value: 'net' },
          { attribute: 2, value: 'odd' },
        ],
      },
      { kind: 'path', width: 4, ends: 'flush', points: { length: 3 } },
      { ends: 'round' },
      { ends: 'square', width: -4 },
      { ends: { begin: -1, end: 7 } },
      {
        kind: 'text',
        text: 'VDD',
        layer: { layer: 3, datatype: 1 },
        origin: { x: 5, y: 6 },
        mirror: true,
        angle: 90,
        magnification: 0.5,
        gds: { presentation: 0x15, textPathType: 1, textWidth: 3, absoluteBits: 6 },
      },
      { kind: 'box', layer: { layer: 4, datatype: 5 }, gds: { boxRecord: true, flags: 2, plex: 77 } },
      { kind: 'node', layer: { layer: 6, datatype: 7 } },
    ]);
    expect(library.requireCell('leaf').bounds()).toEqual({ left: -2, bottom: -2, right: 30, top: 40 });
  });

  it('reads placements and arrays, and counts through them', async () => {
    const library = await openContent(WHOLE_GRAMMAR);
    expect(elementsOf(library, 'top')).toMatchObject([
      { cell: 'leaf', origin: { x: 100, y: 200 }, angle: 0, mirror: false, magnification: 1 },
      { angle: 30, mirror: true, magnification: 2 },
      {
        angle: 90,
        mirror: true,
        repetition: { columns: 3, rows: 2, columnStep: { x: 100, y: 10 }, rowStep: { x: -20, y: 100 } },
      },
    ]);
    expect(
      library
        .requireCell('top')
        .layers()
        .map(({ layer, shapes, texts }) => [layer, shapes, texts]),
    ).toEqual([
      [1, 16, 0],
      [2, 32, 0],
      [3, 0, 8],
      [4, 8, 0],
    ]);
  });

  it('keeps details with the cell that has them', async () => {
    const library = await openContent(gds(cell('a', square(1)), cell('b', label('x'))));
    const before = first(library);
    elementsOf(library, 'b');
    expect(first(library)).toEqual(before);
  });
});

describe('odd but ordinary files', () => {
  const one = (...elements: Buffer[]): Buffer => gds(cell('a', ...elements));
  const withHeader = (options: Parameters<typeof header>[0]): Buffer =>
    Buffer.concat([header(options), cell('a'), ENDLIB]);
  const longName = `a b ${'x'.repeat(300)}`;
  const cases: [string, Buffer, (library: Library) => unknown, unknown][] = [
    ['the whole grammar', WHOLE_GRAMMAR, (library) => cellNames(library.topCells()), ['top']],
    [
      'a child after its parent',
      gds(cell('a', sref('b')), cell('b', square(1))),
      (library) => library.mainCell()?.bounds(),
      { left: 100, top: 210 },
    ],
    ['a missing cell', one(sref('gone')), (library) => cellNames(library.missingCells()), ['gone']],
    ['no cells', gds(), (library) => library.cells(), []],
    ['padding', Buffer.concat([one(square(1))], 2048), first, { kind: 'box' }],
    ['a layer over 32767', one(square(40_000)), first, { layer: { layer: 40_000 } }],
    ['a long name with spaces', gds(cell(longName)), (library) => cellNames(library.cells()), [longName]],
    [
      'label encodings',
      one(label('\xc2\xb5m'), label('\xb5m'), label('')),
      (library) => elementsOf(library, 'a'),
      [{ text: 'µm' }, { text: '\udcb5m' }, { text: '' }],
    ],
    [
      'a path one unit long',
      one(path(longs(15, [10]), xy(0, 0, 1, 0))),
      (library) => library.mainCell()?.bounds(),
      { left: 0, bottom: -5, right: 1, top: 5 },
    ],
    [
      'a polygon in several XY',
      one(boundary(1, xy(0, 0, 9, 0), xy(9, 9, 5, 20, 0, 0))),
      first,
      { points: { length: 4 } },
    ],
    ['an unclosed polygon', one(boundary(1, xy(0, 0, 9, 0, 5, 20))), first, { points: { length: 3 } }],
    ['a record over 32767 bytes', one(boundary(1, xy(...zigzag(6000), 0, 0))), first, { points: { length: 6001 } }],
    ['a scale without STRANS', one(sref('b', reals(27, REAL.two))), first, { magnification: 2 }],
    [
      'a turned array of one column',
      one(aref('b', 1, 4, xy(0, 0, 0, 0, -80, 0), reals(28, REAL.ninety))),
      first,
      { repetition: { columns: 1, rows: 4, rowStep: { x: -20, y: 0 } } },
    ],
    [
      'a quarter nanometre unit',
      withHeader({ units: [REAL.milli, '39112e0be826d695'] }),
      (library) => [library.dbu],
      [0.00025],
    ],
    [
      'a user unit that is no micron',
      withHeader({ units: [REAL.half, REAL.nano] }),
      (library) => [library.dbu],
      [0.001],
    ],
    ['zero dates', withHeader({ dates: Array<number>(12).fill(0) }), (library) => [library.modified], [undefined]],
    [
      'an array of a billion',
      gds(cell('b', square(1)), cell('a', aref('b', 32767, 32767, xy(0, 0, 655340, 0, 0, 655340)))),
      (library) => library.mainCell()?.layers(),
      [{ shapes: 32767 ** 2 }],
    ],
  ];

  it.each(cases)('reads %s, and copies its bytes', async (_, bytes, look, expected) => {
    const library = await openContent(bytes);
    expect(look(library)).toMatchObject(expected as object);
    const { path, notes } = await save(library, 'copy.gds');
    expect(readFileSync(path).equals(bytes)).toBe(true);
    expect(notes).toEqual([]);
  });

  it('finds gzip by content', async () => {
    expect(cellNames((await openContent(gzipSync(WHOLE_GRAMMAR))).cells())).toEqual(['leaf', 'top']);
  });
});

describe('damaged files', () => {
  const cutShort = gds(cell('a', square(1)), cell('b', square(1), square(2))).subarray(0, -20);

  it.each([
    [cutShort, `the file is cut off at byte ${cutShort.length}, in cell "b"`],
    [gds(cell('a')).subarray(0, -4), 'after cell "a"'],
    [header().subarray(0, 40), 'cut off at byte 40, in the header'],
    [gds(cell('a'), cell('a')), 'cell "a" is defined twice'],
    [gds(cell('a', sref('b')), cell('b', sref('c')), cell('c', sref('a'))), 'cycle: a > b > c > a'],
    [gds(cell('a', sref('a'))), 'cycle: a > a'],
    [gds(cell('a', Buffer.alloc(4))), 'impossible length 0'],
    [gds(cell('a', record(99, 0))), 'unknown type 99'],
    [gds(cell('a', bare(8), square(1))), 'BOUNDARY stands inside a BOUNDARY'],
    [gds(cell('a', element(10, xy(0, 0)))), 'SREF has no SNAME'],
    [gds(cell('a', element(11, ascii(18, 'b'), xy(0, 0)))), 'AREF has too few points'],
    [gds(cell('a', sref('b', reals(27, '0')))), 'magnification 0'],
    [gds(square(1)), 'outside any cell'],
    [Buffer.concat([shorts(0, 600), ENDLIB]), 'no usable UNITS'],
  ])('refuses %#', async (bytes, message) => {
    await expect(openContent(bytes)).rejects.toThrow(message);
  });

  it('opens the whole elements before a cut on request, and saves them as a whole file', async () => {
    await expect(openContent(cutShort)).rejects.toBeInstanceOf(DamagedFile);
    const library = await openContent(cutShort, { partial: true });
    expect(library.damage).toContain('cut off');
    expect(readFileSync((await save(library, 'a.gds')).path)).toEqual(gds(cell('a', square(1)), cell('b', square(1))));
  });

  it('opens what a cut-off gzip file holds on request', async () => {
    const packed = gzipSync(gds(cell('a', ...Array.from({ length: 3000 }, (_, at) => square(1, at * 37)))));
    const cut = packed.subarray(0, packed.length / 2);
    await expect(openContent(cut)).rejects.toThrow('gzip data is cut off');
    expect(elementsOf(await openContent(cut, { partial: true }), 'a').length).toBeGreaterThan(1000);
  });

  it('names gzip damage that leaves nothing to open', async () => {
    await expect(openContent(gzipSync(gds()).subarray(0, 11), { partial: true })).rejects.toThrow(
      'gzip data is cut off',
    );
  });

  it('survives mutations', () => {
    const inserts = fc.oneof(
      fc.uint8Array({ maxLength: 4 }),
      fc.nat(60).map((type) => Uint8Array.of(type)),
    );
    fuzzReader(readGds, mutationsOf(WHOLE_GRAMMAR, inserts));
  });
});
