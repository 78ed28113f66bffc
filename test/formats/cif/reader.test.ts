import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readCif } from '../../../src/formats/cif/reader.js';
import { DamagedFile } from '../../../src/formats/format.js';
import { cellNames, elementsOf, openContent } from '../files.js';
import { fuzzReader, mutationsOf } from '../fuzz-layout.js';

/** In a symbol whose unit is the database unit. */
const read = async (commands: string) => elementsOf(await openContent(`DS 1 1 10; L L1; ${commands}; DF; E`), 'C1');
const points = (...xy: number[]) => xy.flatMap((x, at) => (at % 2 ? [] : [{ x, y: xy[at + 1] }]));
const LEAF = 'DS 1; L L1; B 10 10 0 0; DF;';

describe('commands', () => {
  it.each([
    ['B 4 6 10,20', { kind: 'box', box: { left: 8, bottom: 17, right: 12, top: 23 } }],
    ['B 3 5 -7 7', { box: { left: -9, bottom: 5, right: -6, top: 10 } }],
    ['B 10 20 0 0 0 1', { box: { left: -10, bottom: -5, right: 10, top: 5 } }],
    ['B 10 20 0 0 1 1', { kind: 'polygon', points: points(4, -11, 11, -4, -4, 11, -11, 4) }],
    ['Box Length 4 (a (nested;) comment) Width 6 Center 2,3', { box: { left: 0, bottom: 0, right: 4, top: 6 } }],
    ['P0 0 4 0 4-4 0 0', { points: points(0, 0, 4, 0, 4, -4) }],
    ['W 4 0 0 9 0', { kind: 'path', width: 4, ends: 'square', points: points(0, 0, 9, 0) }],
    ['98 0; W 4 0 0 9 0', { ends: 'flush' }],
    ['98 1; W 4 0 0 9 0', { ends: 'round' }],
    ['R 12 5 6', { width: 12, ends: 'round', points: points(5, 6) }],
    ['94 a(b 1,2', { kind: 'text', text: 'a(b', origin: { x: 1, y: 2 } }],
    [String.raw`94 "µ; \"x\"" 1 2 0.5`, { text: 'µ; "x"', magnification: 0.5 }],
    [String.raw`94 'a\nb\r\t\\n\'' 1 2`, { text: "a\nb\r\t\\n'" }],
    [String.raw`94 '\302\265\0011\18\400' 1 2`, { text: 'µ\x011\x018 0' }],
    [String.raw`94 a\nb 1 2`, { text: 'a\\nb' }],
    ['94 a 1 2 L7D3', { layer: { layer: 7, datatype: 3 } }],
    ['95 a 10 20 3 4', { text: 'a', origin: { x: 3, y: 4 } }],
    ['C 2 T 20 0 M X R 0 1 T 2 2', { cell: 'C2', origin: { x: 2, y: -18 }, mirror: true, angle: 270 }],
    ['C2 R-1,1 T5,0', { origin: { x: 5, y: 0 }, angle: 135, mirror: false }],
    ['Call symbol #2 Mirrored in Y', { mirror: true, angle: 0 }],
    [
      '93 2 10 3 20; C 2',
      { repetition: { columns: 2, rows: 3, columnStep: { x: 10, y: 0 }, rowStep: { x: 0, y: 20 } } },
    ],
  ])('reads %s', async (commands, expected) => {
    expect(await read(commands)).toMatchObject([expected]);
  });

  it('scales each symbol by itself, and follows a forward reference', async () => {
    const library = await openContent('DS 2 1 2; 9 top; C 1 T 10 0; DF; DS 1 3 1; 9 leaf; L 1; B 2 2 1 1; DF; End');
    expect([library.dbu, library.format]).toEqual([0.001, 'cif']);
    expect(library.requireCell('top').bounds()).toEqual({ left: 50, bottom: 0, right: 110, top: 60 });
  });

  it('reads across windows and chunks', async () => {
    const library = await openContent(`DS 1; L L1;${'B 2 2 1 1;  (some padding)'.repeat(50_000)} 94 x 0 0; DF; E`);
    expect(library.layers()).toMatchObject([{ shapes: 50_000, texts: 1 }]);
    expect(library.requireCell('C1').get(0)).not.toHaveProperty('text');
  });

  it('warns once of each thing that it leaves out or alters', async () => {
    const { warnings } = await openContent(
      'DS 1 1 40;\nB 4 4 0 0; B 4 4 0 0;\nL L1; 5 x; Q;\nP 0 0 4 4; B 4 4 1 1; DF; E',
    );
    expect(warnings).toEqual([
      'a shape before any layer was left out (first at line 2)',
      'the unknown extension 5 was skipped (first at line 3)',
      'the unknown command Q was skipped (first at line 3)',
      'a shape with too few points was left out (first at line 4)',
      'points were rounded to the database unit (first at line 4)',
    ]);
  });
});

describe('cells', () => {
  it.each([
    [`${LEAF} C 1 T 5 5; E`, ['C1']],
    [`${LEAF} C 1; C 1; E`, ['C1', 'CIF_TOP']],
    [`L L2; ${LEAF} B 2 2 0 0; E`, ['C1', 'CIF_TOP']],
    [`${LEAF} C 1; DD 1; ${LEAF} C 1; E`, ['C1', 'C1$1', 'CIF_TOP']],
    ["DS 1; 9 a; DF; DS 2; 9 a; DF; DS 3; DF; DS 4; 9 C3; DF; DS 5; 9 'b c'; DF; E", ['a', 'a$1', 'C3$1', 'C3', 'b c']],
  ])('names those of %s', async (text, names) => {
    expect(cellNames((await openContent(text)).cells())).toEqual(names);
  });

  it('shows a symbol that is never defined as missing', async () => {
    expect(cellNames((await openContent('DS 1; C 7; DF; E')).missingCells())).toEqual(['C7']);
  });
});

it('numbers layers by their names, as told, or with free numbers', async () => {
  const names = ['CMF', 'L8D2', 'L9', '1', 'L14D1_Via', 'poly', 'CPG', 'L17D'];
  const text = `DS 1; ${names.map((name) => `L ${name}; B 2 2 0 0;`).join('')} DF; E`;
  const library = await openContent(text, { layersByName: new Map([['CPG', { layer: 3, datatype: 5 }]]) });
  expect(library.layers().map(({ layer, datatype, name = '' }) => `${layer}/${datatype}${name}`)).toEqual([
    '1/0',
    '2/0CMF',
    '3/5CPG',
    '4/0poly',
    '5/0L17D',
    '8/2',
    '9/0',
    '14/1Via',
  ]);
});

describe('damaged files', () => {
  it.each([
    ['DS 1;\n9 a\x1b;\nL L1; B 2 2', 'the file is cut off at line 3, in cell "a"'],
    [LEAF, 'the file is cut off at line 1'],
    ['DS 1;\n(a (b)\n DF; E', 'the comment from line 2 is cut off'],
    ['DS 1; E', 'E stands where DF should be'],
    [`${LEAF} DF; E`, 'DF stands outside any symbol'],
    ['DS 1 1 0; DF; E', 'the scale 1/0'],
    ['L L1; B 2 2 0; E', 'a number is missing'],
    ['L L1; B 2.5 2.5 0 0; E', 'a number is not whole'],
    ['L L1; B -2 2 0 0; E', 'cannot be negative'],
    ['L L1; B 2 2 300000000 0; E', 'does not fit 32 bits'],
    [`L L1; B ${'9'.repeat(400)} 2 0 0; E`, 'too large'],
    ['DS 1; L L1 B 2 2 0 0; E', 'a semicolon is missing'],
    ['C 1 M Z; E', 'other than T, R, M X or M Y'],
    ['DS 1; 9 a; C 2; DF; DS 2; 9 b; C 1; DF; E', 'cycle: a > b > a'],
  ])('refuses %#', async (text, message) => {
    await expect(openContent(text)).rejects.toThrow(message);
  });

  it('opens what precedes the damage on request', async () => {
    const text = `${LEAF} DS 2; C 1; C 1 T 5`;
    await expect(openContent(text)).rejects.toBeInstanceOf(DamagedFile);
    const library = await openContent(text, { partial: true });
    expect([elementsOf(library, 'C2').length, library.damage]).toEqual([
      1,
      'the file is cut off at line 1, in cell "C2"',
    ]);
  });

  it('survives mutations', () => {
    const text = `(a (b));DS 1 2 3;9 "a b";L CMF;B 4 6 1,2 1,1;P 0 0 9 0 9 9;98 1;W 4 0 0 9 0 9 9;R 4 1 1;94 x 1 2 0.5 L2;
95 y 1 1 2 2;DF;DS 2;93 2 10 3 20;C 1 T 1 2 MX R 1 2;C 3;DF;DD 2;L L3D1;B 2 2 0 0;C 1;E`;
    const inserts = fc.constantFrom(...'();-."\\\0\xff0129BCDEFLMPRSTW ', '', '99999999', '1e999', 'DS 1;', 'DF;');
    fuzzReader(
      readCif,
      mutationsOf(
        Buffer.from(text),
        inserts.map((insert) => Buffer.from(insert, 'latin1')),
      ),
    );
  });
});
