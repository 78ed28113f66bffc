import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { area } from '../../../src/geometry/polygon.js';
import { translation } from '../../../src/geometry/transform.js';
import { type Change, invertChange } from '../../../src/layout/change.js';
import { type Element, elementPoints, transformElement } from '../../../src/layout/element.js';
import { Library } from '../../../src/layout/library.js';
import { cellNames, elementsOf, openContent, openPath, save } from '../files.js';
import { buildLibrary, layoutContent, randomLayout } from '../random-layout.js';
import { boundary, cell, gds, LEAF_ELEMENTS, square, sref, WHOLE_GRAMMAR, xy } from './build-gds.js';

const layer = { layer: 1, datatype: 0 };
const saved = async (library: Library, options = {}): Promise<Buffer> =>
  readFileSync((await save(library, 'a.gds', options)).path);

async function throughGds(element: Element): Promise<{ library: Library; elements: Element[]; notes: string[] }> {
  const source = new Library();
  source.addCell('leaf').add({ kind: 'box', layer, box: { left: 0, bottom: 0, right: 1, top: 1 } });
  source.addCell('a').add(element);
  const { path, notes } = await save(source, 'a.gds');
  const library = await openPath(path);
  return { library, elements: elementsOf(library, 'a'), notes };
}

describe('saving edits', () => {
  it('keeps the bytes of the untouched elements of an edited cell', async () => {
    const library = await openContent(gds(cell('a', ...LEAF_ELEMENTS), cell('b', square(5))));
    library.requireCell('a').remove(2);
    library.requireCell('a').add({ kind: 'box', layer, box: { left: 1, bottom: 2, right: 3, top: 4 } });
    const added = boundary(1, xy(1, 2, 3, 2, 3, 4, 1, 4, 1, 2));
    expect(await saved(library)).toEqual(gds(cell('a', ...LEAF_ELEMENTS.toSpliced(2, 1), added), cell('b', square(5))));
  });

  it('keeps the attributes of moved elements', async () => {
    const library = await openContent(WHOLE_GRAMMAR);
    for (const each of library.cells()) {
      for (const [id, element] of each.entries()) {
        each.remove(id);
        each.add(transformElement(translation({ x: 7, y: -3 }), element));
      }
    }
    const [before, after] = [await openContent(WHOLE_GRAMMAR), await openContent(await saved(library))];
    for (const name of ['leaf', 'top']) {
      const movedBack = elementsOf(after, name).map((element) =>
        transformElement(translation({ x: -7, y: 3 }), element),
      );
      expect(movedBack).toEqual(elementsOf(before, name));
    }
  });

  it('renames a cell in its placements, also when two swap names', async () => {
    const library = await openContent(gds(cell('a', square(1)), cell('b'), cell('top', sref('a'), sref('b'))));
    for (const [from, to] of ['ax', 'ba', 'xb']) library.renameCell(from, to);
    expect(await saved(library)).toEqual(gds(cell('b', square(1)), cell('a'), cell('top', sref('b'), sref('a'))));
  });

  it('gives the original bytes once every edit is undone', async () => {
    const library = await openContent(WHOLE_GRAMMAR);
    const changes: Change[] = [];
    library.onChange = (change) => changes.push(change);
    library.requireCell('leaf').remove(1);
    library.renameCell('leaf', 'other');
    library.removeCell('top');
    library.addCell('top').add({ kind: 'placement', cell: 'other', origin: { x: 0, y: 0 } });
    expect(await saved(library)).not.toEqual(WHOLE_GRAMMAR);
    for (const change of changes.toReversed()) library.apply(invertChange(change));
    expect(await saved(library)).toEqual(WHOLE_GRAMMAR);
  });

  it("keeps KLayout's context cell out of sight, and in step with the cells", async () => {
    const context = (...names: string[]): Buffer => cell('$$$CONTEXT_INFO$$$', ...names.map((name) => sref(name)));
    const bytes = gds(context('a', 'b'), cell('a'), cell('b'));
    const library = await openContent(bytes);
    expect([cellNames(library.cells()), cellNames(library.topCells())]).toEqual([
      ['a', 'b'],
      ['a', 'b'],
    ]);
    expect(await saved(library)).toEqual(bytes);
    library.removeCell('a');
    library.renameCell('b', 'c');
    expect(await saved(library)).toEqual(gds(context('c'), cell('c')));
  });

  it('gzips by suffix', async () => {
    const { path } = await save(await openContent(WHOLE_GRAMMAR), 'a.gds.gz');
    expect(gunzipSync(readFileSync(path))).toEqual(WHOLE_GRAMMAR);
  });
});

describe('what one GDSII element cannot hold', () => {
  const zigzag = Array.from({ length: 9000 }, (_, at) => ({ x: at * 10, y: 100 + (at % 2) * 10 }));

  it('splits a long polygon', async () => {
    const points = [...zigzag, { x: 89_990, y: 0 }, { x: 0, y: 0 }];
    const { elements, notes } = await throughGds({ kind: 'polygon', layer, points });
    expect(elements.length).toBeGreaterThan(1);
    expect(elements.reduce((sum, piece) => sum + area(elementPoints(piece)), 0)).toBe(area(points));
    expect(notes).toEqual([expect.stringContaining('split')]);
  });

  it('splits a long wire, extending only its outer ends', async () => {
    const { elements } = await throughGds({ kind: 'path', layer, points: zigzag, width: 4, ends: 'square' });
    expect(elements).toMatchObject([{ ends: { begin: 2, end: 0 } }, { ends: { begin: 0, end: 2 } }]);
    expect([...elementPoints(elements[0]), ...elementPoints(elements[1]).slice(2)]).toEqual(zigzag);
  });

  it('splits an array of too many columns', async () => {
    const repetition = { columns: 70_000, rows: 2, columnStep: { x: 3, y: 0 }, rowStep: { x: 0, y: 5 } };
    const { library } = await throughGds({ kind: 'placement', cell: 'leaf', origin: { x: 0, y: 0 }, repetition });
    expect(library.mainCell()?.layers()).toMatchObject([{ shapes: 140_000 }]);
    expect(library.mainCell()?.bounds()).toEqual({ left: 0, bottom: 0, right: 209_998, top: 6 });
  });

  it('reports a layer that is too high and a named property', async () => {
    const properties = [{ name: 'net', values: [1] }];
    const { elements, notes } = await throughGds({
      kind: 'text',
      layer: { layer: 70_000, datatype: 2 },
      text: 'x',
      origin: { x: 0, y: 0 },
      properties,
    });
    expect(elements).toMatchObject([{ layer: { layer: 65_535, datatype: 2 } }]);
    expect(notes).toEqual([expect.stringContaining('70000/2'), expect.stringContaining('"net"')]);
  });
});

it('round-trips random layouts', async () => {
  const property = fc.asyncProperty(randomLayout(), async (spec) => {
    const library = buildLibrary(spec);
    expect(layoutContent(await openContent(await saved(library)))).toEqual(layoutContent(library));
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});
