import { describe, expect, it } from 'vitest';
import { type Element, elementPoints } from '../../../src/layout/element.js';
import { members } from '../../../src/layout/repetition.js';
import { cell, decode, delta, elementsOf, type Field, file, info, points, read, rectangle, signed } from './bytes.js';

const layer = { layer: 1, datatype: 2 };
const corners = (element: Element): string =>
  elementPoints(element)
    .map(({ x, y }) => `${x},${y}`)
    .sort()
    .join(' ');

describe('elements', () => {
  it('reads rectangles and squares with modal sizes, absolute and relative', async () => {
    const boxes = await decode(
      rectangle(5, -5),
      [20, info(0xd0), 7, signed(100)],
      0,
      16,
      [20, 0x18, signed(-1), signed(2)],
      15,
      [20, 0x28, 3, 0],
    );
    expect(boxes.map((each) => each.kind === 'box' && Object.values(each.box))).toEqual([
      [5, -5, 15, 15],
      [100, -5, 107, 2],
      [99, -3, 106, 4],
      [99, 0, 106, 3],
    ]);
  });

  it.each<[number, Field[], string, string]>([
    [0, [signed(10), signed(5)], '0,0 10,0 10,5', ' 0,5'],
    [1, [signed(4), signed(3), signed(-2), signed(3)], '0,0 0,4 3,4 3,2 6,2', ' 6,0'],
    [2, [8 * 4, 6 * 4 + 1, 4 * 4 + 2, 2 * 4 + 3], '0,0 8,0 8,6 4,6 4,4', ''],
    [3, [5 * 8 + 4, 2 * 8 + 5, 8 + 6, 8 + 7, 8 + 2], '0,0 5,5 3,7 2,6 3,5 2,5', ''],
    [4, [9 * 16, delta(-2, 7), 3 * 16 + 12], '0,0 9,0 7,7 4,4', ''],
    [5, [9 * 16, delta(-2, 7), delta(-10, 0)], '0,0 9,0 16,7 13,14', ''],
  ])('reads point lists of type %i', async (type, deltas, open, implied) => {
    const list = [type, deltas.length, deltas];
    const [polygon, path] = await decode([21, 0x23, 1, 2, list], [22, info(0xe0), 3, 5, list]);
    expect(corners(polygon)).toBe((open + implied).split(' ').sort().join(' '));
    expect(path).toEqual({ kind: 'path', layer, points: points(open), width: 6, ends: 'flush' });
  });

  it('reads path extensions, which stay in force as lengths', async () => {
    const paths = await decode(
      [22, info(0xe3), 1, 2, 5, 0b1010, 0, 1, signed(100)],
      [22, 0x40, 8],
      [22, info(0x80), 0b1100, signed(-3)],
      [22, info(0x80), 0b0111, signed(9)],
    );
    expect(paths.map((path) => path.kind === 'path' && path.ends)).toEqual([
      'square',
      { begin: 5, end: 5 },
      { begin: -3, end: 5 },
      { begin: 0, end: 9 },
    ]);
  });

  it.each<[number, number, Field, string]>([
    [23, 0x63, [signed(3), signed(-4)], '0,0 20,0 16,10 3,10'],
    [24, 0x63, signed(-3), '3,0 20,0 20,10 0,10'],
    [25, 0x63, signed(4), '0,0 16,0 20,10 0,10'],
    [23, 0xe3, [signed(3), signed(-4)], '0,3 0,6 20,10 20,0'],
    [23, 0xe3, [signed(-3), signed(4)], '0,0 0,10 20,6 20,3'],
  ])('reads trapezoid record %i with info %i', async (type, bits, slants, expected) => {
    const [trapezoid] = await decode([type, info(bits), 1, 2, 20, 10, slants]);
    expect(corners(trapezoid)).toBe(expected.split(' ').sort().join(' '));
  });

  // prettier-ignore
  it.each([
    '0,0 0,2 7,2 9,0', '0,0 0,2 9,2 7,0', '0,0 2,2 9,2 9,0', '2,0 0,2 9,2 9,0',
    '0,0 2,2 7,2 9,0', '2,0 0,2 9,2 7,0', '0,0 2,2 9,2 7,0', '2,0 0,2 7,2 9,0',
    '0,0 0,9 2,7 2,0', '0,0 0,7 2,9 2,0', '0,0 0,9 2,9 2,2', '0,2 0,9 2,9 2,0',
    '0,0 0,9 2,7 2,2', '0,2 0,7 2,9 2,0', '0,0 0,7 2,9 2,2', '0,2 0,9 2,7 2,0',
    '0,0 0,2 2,0', '0,0 0,2 2,2', '0,0 2,2 2,0', '0,2 2,2 2,0',
    '0,0 2,2 4,0', '0,2 4,2 2,0', '0,0 0,4 2,2', '2,0 0,2 2,4',
    '0,0 0,2 9,2 9,0', '0,0 0,2 2,2 2,0',
  ].map((expected, type) => [type, expected] as const))('reads compact trapezoid %i', async (type, expected) => {
    const sizes = type < 8 || type === 24 ? [9, 2] : type < 16 ? [2, 9] : [2];
    const sizeBits = sizes.length === 2 ? 0x60 : type === 20 || type === 21 ? 0x20 : 0x40;
    const [shape, again] = await decode([26, info(0x83 | sizeBits), 1, 2, type, sizes], [26, 0]);
    expect(corners(shape)).toBe(expected.split(' ').sort().join(' '));
    expect(again).toEqual(shape);
  });

  it('reads circles as one point with round ends', async () => {
    const circle = { kind: 'path', layer, width: 14, ends: 'round' };
    expect(await decode([27, 0x3b, 1, 2, 7, signed(3), signed(4)], [27, 0x10, signed(9)])).toEqual([
      { ...circle, points: points('3,4') },
      { ...circle, points: points('9,4') },
    ]);
  });

  it('does not count outlines that enclose nothing', async () => {
    const library = await read(file(cell('A'), [27, 0x23, 1, 2, 0], [21, 0x20, 4, 1, 32]));
    expect(library.layers()).toEqual([]);
  });

  it('keeps the layer and position of texts apart from those of shapes', async () => {
    const [first, , second, third] = await decode(
      [19, 0x5b, 'VDD', 7, 8, 2, 4],
      rectangle(50, 50),
      [19, 0x10, 6],
      [19, 0x60, 0],
      [5, 'späť'],
    );
    const label = { kind: 'text', layer: { layer: 7, datatype: 8 }, text: 'VDD', origin: { x: 3, y: 2 } };
    expect([first, second, third]).toEqual([{ ...label, origin: { x: 1, y: 2 } }, label, { ...label, text: 'späť' }]);
  });

  it('reads both kinds of placement', async () => {
    const placed = { kind: 'placement', cell: 'B', origin: { x: 1, y: 2 } };
    expect(await decode([17, info(0xb7), 'B', 2, 4], [18, 0x06, [4, 3, 2], [0, 30]], [18, 0x01])).toEqual([
      { ...placed, angle: 270, mirror: true, magnification: 1 },
      { ...placed, angle: 30, mirror: false, magnification: 1.5 },
      { ...placed, angle: 0, mirror: true, magnification: 1 },
    ]);
  });

  it.each<[Field[], string]>([
    [[1, 0, 0, 5, 7], '0,0 5,0 0,7 5,7'],
    [[2, 1, 5], '0,0 5,0 10,0'],
    [[3, 1, 5], '0,0 0,5 0,10'],
    [[4, 1, 5, 2], '0,0 5,0 7,0'],
    [[5, 1, 10, 5, 2], '0,0 50,0 70,0'],
    [[6, 1, 5, 2], '0,0 0,5 0,7'],
    [[7, 1, 10, 5, 2], '0,0 0,50 0,70'],
    [[8, 0, 0, delta(5, 1), delta(-2, 7)], '0,0 5,1 -2,7 3,8'],
    [[1, 1e9, 0, 0, 7], '0,0 0,7'],
    [[2, 5, 0], '0,0'],
    [[4, 1, 0, 2], '0,0 2,0'],
    [[9, 1, delta(-5, 1)], '0,0 -5,1 -10,2'],
    [[10, 1, delta(5, 1), delta(-7, 2)], '0,0 5,1 -2,3'],
    [[11, 1, 3, delta(5, 1), delta(-7, 2)], '0,0 15,3 -6,9'],
  ])('reads and reuses the repetition %j', async (repetition, expected) => {
    const elements = await decode(rectangle(0, 0, repetition), [17, info(0x88), 'B', 0]);
    const offsets = elements.map((element) => [...members(element.repetition)].map(({ offset }) => offset));
    expect(offsets).toEqual([points(expected), points(expected)]);
  });

  it('skips extension records with their properties, but follows the modal variables they set', async () => {
    const geometry = [33, 0x1f, 9, 4, 5, 'data', signed(30), signed(40), [2, 0, 50]];
    const records = [rectangle(0, 0), [32, 9, 'data'], [28, 0x04, 'p'], geometry, [20, 0x04, 0]];
    const library = await read(file([30, 1, 'x'], [31, 1, 'y', 5], cell('A'), records));
    const [first, second] = elementsOf(library);
    expect(first.properties).toBeUndefined();
    expect(second).toMatchObject({ layer: { layer: 4, datatype: 5 }, box: { left: 30 }, repetition: { columns: 2 } });
    expect(library.warnings).toHaveLength(1);
  });
});

describe('properties', () => {
  it('reads every type of value, with the tables after their use', async () => {
    const reals = [
      [0, 5],
      [1, 5],
      [2, 4],
      [3, 4],
      [4, 3, 2],
      [5, 3, 2],
      [6, Buffer.from('0000203f', 'hex')],
      [7, Buffer.from('00000000000004c0', 'hex')],
    ];
    const others = [
      [8, 2 ** 40],
      [9, signed(-7)],
      [10, 'a'],
      [11, '\0'],
      [12, 'n'],
      [13, 4],
      [14, 4],
      [15, 4],
    ];
    const [box] = await decode(rectangle(0, 0), [28, info(0xf6), 0, 16, reals, others], [7, 'all'], [10, 'late', 4]);
    const values = [5, -5, 0.25, -0.25, 1.5, -1.5, 0.625, -2.5, 2 ** 40, -7, 'a', '\0', 'n', 'late', 'late', 'late'];
    expect(box.properties).toEqual([{ name: 'all', values }]);
  });

  it('reuses names and values, and numbers GDSII properties', async () => {
    const elements = await decode(
      [rectangle(0, 0), [28, 0x25, 'S_GDS_PROPERTY', 8, 12, 11, 'net']],
      [[20, 0], 29, [28, 0x0c, 'other'], [28, 0x11, 8, 1]],
    );
    expect(elements.map(({ properties }) => properties)).toEqual([
      [{ attribute: 12, value: 'net' }],
      [
        { attribute: 12, value: 'net' },
        { name: 'other', values: [12, 'net'] },
        { name: 'other', values: [1], standard: true },
      ],
    ]);
  });

  it('gives the file and its cells theirs, without the derived ones', async () => {
    const property = (name: string): Field => [28, 0x14, name, 8, 1];
    const library = await read(
      file(
        property('tool'),
        [28, 0x17, 0, 10, 'A'],
        [13, 0],
        property('own'),
        [3, 'A'],
        property('S_CELL_OFFSET'),
        property('named'),
        [7, 'S_TOP_CELL'],
      ),
    );
    expect(library.properties).toEqual([{ name: 'tool', values: [1] }]);
    expect(library.requireCell('A').properties).toEqual(['own', 'named'].map((name) => ({ name, values: [1] })));
  });
});

it('names the layers in use by every kind of interval', async () => {
  const shapes = [1, 5, 8, 12, 30].map((number) => [20, 0x63, number, 0, 1, 1]);
  const names = [
    [11, 'low', 1, 2, 0],
    [11, 'high', 2, 20, 0],
    [11, 'middle', 4, 5, 9, 3, 0],
    [12, 'eight', 3, 8, 3, 0],
  ];
  const library = await read(file(names, cell('A'), shapes));
  expect(library.layers().map(({ name }) => name)).toEqual(['low', 'middle', 'eight', undefined, 'high']);
});
