import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Element, type PathElement, repeatedFrom } from '../../../src/layout/element.js';
import { Library } from '../../../src/layout/library.js';
import { buildLibrary, layoutContent, randomLayout } from '../random-layout.js';
import { block, bytes, cell, delta, elementsOf, file, info, points, read, rectangle, signed, write } from './bytes.js';

const layer = { layer: 1, datatype: 2 };
const box: Element = { kind: 'box', layer, box: { left: 0, bottom: 0, right: 10, top: 20 } };
const wire: PathElement = { kind: 'path', layer, points: points('0,0 100,0'), width: 10, ends: 'flush' };
const label: Element = { kind: 'text', layer, text: 'in', origin: { x: 1, y: 2 } };
const holding = (...elements: Element[]): Library => buildLibrary({ dbu: 0.001, cells: [{ name: 'A', elements }] });
const again = async (library: Library): Promise<Library> => read((await write(library)).data);

/** OASIS stores the lengths of extensions, not their kind. */
function withPlainEnds(element: Element): Element {
  if (element.kind !== 'path' || typeof element.ends === 'object') return element;
  const length = element.ends === 'square' ? element.width / 2 : 0;
  return { ...element, ends: { begin: length, end: length } };
}

it('gives a position whole when the step to it passes 32 bits', async () => {
  const xs = [-2e9, 2e9, 2e9 + 30];
  const library = holding(...xs.map((x) => repeatedFrom(box, { x, y: 0 })));
  const { data } = await write(library);
  expect(data.includes(bytes([15, 20, info(0x10), signed(2e9), 16, 20, info(0x10), signed(30)]))).toBe(true);
  expect(layoutContent(await read(data))).toEqual(layoutContent(library));
});

it('lists plain steps when their differences pass 32 bits', async () => {
  const { data } = await write(
    holding({ kind: 'polygon', layer, points: points('0,0 1000000000,2000000000 2000000000,0') }),
  );
  expect(data.includes(bytes([4, 2, delta(1e9, 2e9), delta(1e9, -2e9)]))).toBe(true);
});

describe('round trips', () => {
  const layouts = randomLayout({
    nodes: false,
    textPoses: false,
    roundEnds: false,
    oddWidths: false,
    oddStrings: false,
  });

  it('keeps random layouts, without a note', () =>
    fc.assert(
      fc.asyncProperty(layouts, async (spec) => {
        const library = buildLibrary(spec);
        const { data, notes } = await write(library);
        expect(layoutContent(await read(data), withPlainEnds)).toEqual(layoutContent(library, withPlainEnds));
        expect(notes).toEqual([]);
      }),
      { seed: 39, numRuns: 100 },
    ));

  it('keeps each element of an OASIS file as it is, whether its cell is copied or edited', () =>
    fc.assert(
      fc.asyncProperty(randomLayout(), fc.nat(), async (spec, pick) => {
        const library = await again(buildLibrary(spec));
        const all = (each: Library): unknown => each.cells().map((one) => [one.name, [...one.elements()]]);
        library.cells()[pick % spec.cells.length].add({ ...label, text: 'new' });
        library.renameCell(library.cells()[0].name, 'renamed');
        expect(all(await again(library))).toEqual(all(library));
      }),
      { seed: 39, numRuns: 60 },
    ));

  it('keeps every copy of a shape, however the copies lie', () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.nat(63), { maxLength: 200, size: 'max' }), async (spots) => {
        const library = holding(...spots.map((at) => repeatedFrom(box, { x: (at % 8) * 30, y: (at >> 3) * -50 })));
        expect(layoutContent(await again(library))).toEqual(layoutContent(library));
      }),
      { seed: 39, numRuns: 40 },
    ));

  it('keeps members that lie on each other', async () => {
    const still = { columns: 3, rows: 2, columnStep: { x: 0, y: 0 }, rowStep: { x: 5, y: 0 } };
    const library = holding({ ...box, repetition: still }, { ...wire, repetition: { offsets: points('0,0 4,4 4,4') } });
    expect(layoutContent(await again(library))).toEqual(layoutContent(library));
  });

  it('keeps curves, and shapes at the ends of the coordinate range', async () => {
    const [low, high] = [-(2 ** 31), 2 ** 31 - 1];
    const curve = Array.from({ length: 60 }, (_, at) => ({ x: at * 900, y: at * at * 7 }));
    const library = holding(
      { kind: 'polygon', layer, points: curve },
      { kind: 'polygon', layer, points: points(`${low},${low} ${high},0 5,${high}`) },
      {
        kind: 'box',
        layer: { layer: 2 ** 32 - 1, datatype: 0 },
        box: { left: low, bottom: low, right: high, top: high },
      },
      { ...label, origin: { x: low, y: 0 } },
      { ...label, origin: { x: high, y: 0 } },
      {
        ...label,
        origin: { x: low, y: 5 },
        repetition: { columns: 4, rows: 1, columnStep: { x: 2 ** 30, y: 0 }, rowStep: { x: 0, y: 0 } },
      },
    );
    expect(layoutContent(await again(library))).toEqual(layoutContent(library));
  });

  it('keeps properties, layer names, missing cells and the unit', async () => {
    const library = new Library({ dbu: 0.0003 });
    const properties = [{ name: 'mixed', values: [1, -2, 0.1, 'é', 2 ** 60, ...Array<string>(20).fill('x')] }];
    const a = library.addCell('A');
    a.add({ ...box, properties });
    a.insert({ kind: 'placement', cell: 'GONE', origin: { x: 0, y: 0 } });
    library.properties = a.properties = properties;
    library.nameLayer(layer, 'Metal1');
    const back = await again(await again(library));
    expect([back.properties, back.requireCell('A').properties, elementsOf(back)[0].properties]).toEqual(
      Array(3).fill(properties),
    );
    expect([back.dbu, back.layers()[0].name, back.missingCells()[0].name]).toEqual([0.0003, 'Metal1', 'GONE']);
  });
});

it('finds a grid and a list among single shapes', async () => {
  const grid = Array.from({ length: 600 }, (_, at) => ({ x: (at % 30) * 40, y: Math.floor(at / 30) * 60 }));
  const library = holding(...[...grid, ...points('-7,-9 -100,-3 -55,5000')].map((at) => repeatedFrom(box, at)));
  expect(elementsOf(await again(library)).map(({ repetition }) => repetition)).toEqual([
    { columns: 30, rows: 20, columnStep: { x: 40, y: 0 }, rowStep: { x: 0, y: 60 } },
    { offsets: points('0,0 -93,6 -48,5009') },
  ]);
});

describe('saving an OASIS file', () => {
  const body = block(rectangle(1, 2, [10, 0, delta(3, 4)]), [19, 0x63, 5, 0, 0], [28, 0x16, 3, 13, 9]);
  const source = file(
    cell('A'),
    body,
    cell('B'),
    [17, info(0x80), 'A'],
    [6, 'secret', 5],
    [8, 'net', 3],
    [10, 'VDD', 9],
  );

  it('copies untouched cells, and encodes those that spell out an old name', async () => {
    const library = await read(source);
    library.renameCell('A', 'C');
    const { data } = await write(library);
    expect(data.includes(body)).toBe(true);
    expect(layoutContent(await read(data))).toEqual(layoutContent(library));
  });

  it('leaves no trace of cells that are not written', async () => {
    const library = await read(file(cell('A'), [19, 0x63, 0, 0, 0], cell('B'), rectangle(0, 0), [5, 'secret']));
    expect((await write(library, { cell: 'B' })).data.includes('secret')).toBe(false);
  });

  it('reports the extension records that it leaves out', async () => {
    const { data, notes } = await write(await read(file(cell('A'), [32, 1, 'private'])));
    expect([data.includes('private'), notes]).toEqual([false, [expect.stringContaining('extension records')]]);
  });
});

describe('what OASIS cannot hold', () => {
  const circle = (at: string): Element => ({ ...wire, ends: 'round', points: points(at) });
  const thirds = { columns: 3, rows: 1, columnStep: { x: 100 / 3, y: 0 }, rowStep: { x: 0, y: 0 } };

  it.each<[string, Element, Element[]]>([
    ['rotation', { ...label, angle: 90, mirror: true, magnification: 2 }, [label]],
    ['alignment', { ...label, gds: { presentation: 5 } }, [label]],
    ['printable ASCII', { ...label, text: 'µ \x1b' }, [{ ...label, text: '%C2%B5 %1B' }]],
    ['odd widths', { ...wire, width: 9 }, [wire]],
    ['absolute widths', { ...wire, width: -10 }, [wire]],
    ['round ends', { ...wire, ends: 'round' }, [wire, circle('0,0'), circle('100,0')]],
    ['nodes', { kind: 'node', layer, points: points('0,0') }, []],
    ['BOX records', { ...box, gds: { boxRecord: true } }, [box]],
    ['flags', { ...box, gds: { flags: 1 } }, [box]],
    ['whole steps', { ...box, repetition: thirds }, [{ ...box, repetition: { offsets: points('0,0 33,0 67,0') } }]],
  ])('converts and reports %s', async (topic, element, expected) => {
    const { data, notes } = await write(holding(element));
    expect(layoutContent(await read(data))).toEqual(layoutContent(holding(...expected)));
    expect(notes).toEqual([expect.stringContaining(topic)]);
  });

  it('gives cells with illegal names legal ones that no other has', async () => {
    const library = new Library();
    for (const name of ['a b', 'a_b', 'é']) library.addCell(name);
    library.requireCell('é').add({ kind: 'placement', cell: 'a b', origin: { x: 0, y: 0 } });
    const { data, notes } = await write(library);
    const back = await read(data);
    expect(back.cells().map(({ name }) => name)).toEqual(['a_b$1', 'a_b', '%C3%A9']);
    expect(elementsOf(back, '%C3%A9')).toMatchObject([{ cell: 'a_b$1' }]);
    expect(notes).toEqual([expect.stringContaining('without spaces')]);
  });
});
