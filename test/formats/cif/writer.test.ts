import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { WriteOptions } from '../../../src/formats/layout-file.js';
import type { Element } from '../../../src/layout/element.js';
import { Library } from '../../../src/layout/library.js';
import { cellNames, elementsOf, openContent, save } from '../files.js';
import { aref, cell, gds, REAL, reals, square, sref, WHOLE_GRAMMAR, xy } from '../gds/build-gds.js';
import { buildLibrary, layoutContent, randomLayout } from '../random-layout.js';

const layer = { layer: 8, datatype: 2 };
const box: Element = { kind: 'box', layer, box: { left: 0, bottom: 0, right: 4, top: 2 } };

async function throughCif(source: Library, options?: WriteOptions) {
  const { path, notes } = await save(source, 'a.cif', options);
  return { text: readFileSync(path, 'utf8'), notes, library: await openContent(readFileSync(path)) };
}

it('writes symbols in the database unit, children first', async () => {
  const source = new Library({ dbu: 0.00025 });
  const top = source.addCell('top');
  source.addCell('leaf').add(box);
  source.nameLayer(layer, 'Metal1');
  top.add({ kind: 'placement', cell: 'leaf', origin: { x: 1, y: 2 }, mirror: true, angle: 135 });
  const { text, notes } = await throughCif(source);
  expect(text).toBe(
    '(database unit 0.00025 um);\nDS 1 1 40;\n9 leaf;\nL L8D2_Metal1;\nB 4 2 2,1;\nDF;\nDS 2 1 40;\n9 top;\nC 1 M Y R -1,1 T 1,2;\nDF;\nC 2;\nE\n',
  );
  expect(notes).toEqual([]);
});

it('writes a scaled copy of all below a magnified placement, also with mapped layers', async () => {
  const source = await openContent(
    gds(cell('a', square(1)), cell('b', sref('a')), cell('top', sref('a'), sref('b', reals(27, REAL.two)))),
  );
  const { library } = await throughCif(source, { mapLayer: () => layer });
  expect(cellNames(library.cells()).sort()).toEqual(['a', 'a$x2', 'b$x2', 'top']);
  expect(library.requireCell('top').bounds()).toEqual({ left: 100, bottom: 200, right: 320, top: 620 });
  expect(library.requireCell('top').layers()).toEqual([{ ...layer, shapes: 2, texts: 0 }]);
});

it('reports all that CIF cannot hold', async () => {
  const source = await openContent(WHOLE_GRAMMAR);
  source.addCell('a b').insert({ kind: 'placement', cell: 'gone', origin: { x: 0, y: 0 } });
  source.nameLayer({ layer: 1, datatype: 0 }, 'Metal1.pin');
  const notes = (await throughCif(source)).notes.join('\n');
  for (const loss of [
    'magnify',
    'properties',
    'absolute',
    'custom wire ends',
    'alignment',
    'mirror a label',
    'nodes',
    'arrays',
    'quotes',
    'missing cell',
    'layer name',
  ])
    expect(notes).toContain(loss);
});

it.each(['a\nb\r\t', 'a\\nb', 'a \\n\\101"', 'µ\x01 1'])('keeps the label %j', async (text) => {
  const octal = [...Buffer.from(text)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  const { library } = await throughCif(await openContent(`DS 1; 9 a; L L1; 94 '${octal}' 0 0; DF; E`));
  expect(elementsOf(library, 'a')).toMatchObject([{ text }]);
});

it('writes a missing cell as an empty one, unless it is flattened away', async () => {
  const source = await openContent(gds(cell('a', sref('gone'), square(1))));
  expect(elementsOf((await throughCif(source)).library, 'gone')).toEqual([]);
  expect(cellNames((await throughCif(source, { flatten: true })).library.cells())).toEqual(['a']);
});

it('keeps the bare layer names of a CIF file, and uses those it is given', async () => {
  const source = await openContent('DS 1; L CMF; B 2 2 0 0; L L5; B 2 2 0 0; DF; E');
  const layers = async (options?: WriteOptions) => (await throughCif(source, options)).text.match(/^L .*/gm);
  expect(await layers()).toEqual(['L CMF;', 'L L5D0;']);
  expect(await layers({ layersByName: new Map([['CPG', { layer: 5, datatype: 0 }]]) })).toEqual(['L CMF;', 'L CPG;']);
});

it('refuses to spell out a huge array', async () => {
  const source = await openContent(gds(cell('b'), cell('a', aref('b', 32767, 32767, xy(0, 0, 32767, 0, 0, 32767)))));
  await expect(save(source, 'a.cif')).rejects.toThrow('all 1,073,676,289 elements');
});

it('round-trips random layouts', async () => {
  const layouts = randomLayout({
    properties: false,
    nodes: false,
    magnifiedPlacements: false,
    textPoses: false,
    customEnds: false,
  });
  const property = fc.asyncProperty(layouts, async (spec) => {
    const source = buildLibrary(spec);
    expect(layoutContent((await throughCif(source)).library)).toEqual(layoutContent(source));
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});
