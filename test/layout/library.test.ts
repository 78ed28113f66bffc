import { describe, expect, it } from 'vitest';
import { type Change, invertChange } from '../../src/layout/change.js';
import type { Element } from '../../src/layout/element.js';
import { parseLayer } from '../../src/layout/layer.js';
import { Library } from '../../src/layout/library.js';
import { flatElements } from '../../src/layout/query.js';
import { cellNames, openPath, save } from '../formats/files.js';
import { layoutContent } from '../formats/random-layout.js';
import { box, grid, layer, place } from './elements.js';

function threeLevels() {
  const library = new Library();
  const [leaf, middle, top] = ['leaf', 'middle', 'top'].map((name) => library.addCell(name));
  leaf.add(box(0, 0, 10, 20));
  middle.add(place('leaf', 0, 0, { repetition: grid(3, 2, [100, 0], [0, 100]) }));
  top.add(place('middle', 1000, 0, { angle: 90 }));
  return { library, leaf, middle, top };
}

/** Returns the function that undoes the edits. */
function record(library: Library, edit: () => void): () => void {
  const changes: Change[] = [];
  library.onChange = (change) => changes.push(change);
  edit();
  library.onChange = undefined;
  return () => changes.toReversed().forEach((change) => library.apply(invertChange(change)));
}

describe('the hierarchy', () => {
  it('knows parents, children, boxes and flat counts', () => {
    const { library, leaf, middle, top } = threeLevels();
    expect([library.topCells(), leaf.parents(), top.dependencies()].map(cellNames)).toEqual([
      ['top'],
      ['middle'],
      ['leaf', 'middle'],
    ]);
    expect(middle.children().get(leaf)).toBe(6);
    expect(top.bounds()).toEqual({ left: 880, bottom: 0, right: 1000, top: 210 });
    expect(top.layers()).toEqual([{ ...layer, shapes: 6, texts: 0 }]);
    expect(library.addCell('empty').bounds()).toBeNull();
    expect(library.mainCell()).toBe(top);
  });

  it('grows and shrinks every box above an edit', () => {
    const { leaf, top } = threeLevels();
    const before = top.bounds();
    const id = leaf.add(box(0, 0, 500, 20));
    expect(top.bounds()).toEqual({ ...before, top: 700 });
    leaf.remove(id);
    expect(top.bounds()).toEqual(before);
    leaf.remove(0);
    expect(top.bounds()).toBeNull();
  });

  it('refuses a cycle, and changes nothing', () => {
    const { library, leaf } = threeLevels();
    const before = layoutContent(library);
    for (const name of ['leaf', 'middle', 'top']) expect(() => leaf.add(place(name))).toThrow('would make a cycle');
    expect(layoutContent(library)).toEqual(before);
  });

  it('fills the placements of a missing cell once it is made', () => {
    const library = new Library();
    const top = library.addCell('top');
    top.insert(place('later', 5, 5));
    expect([top.bounds(), cellNames(library.missingCells())]).toEqual([null, ['later']]);
    const later = library.addCell('later');
    expect(() => later.add(place('top'))).toThrow('cycle');
    later.add(box(0, 0, 1, 1));
    expect(top.bounds()).toEqual({ left: 5, bottom: 5, right: 6, top: 6 });
  });

  it.each(['a.gds', 'a.cif'])('may be 5,000 deep, also in %s', async (name) => {
    const built = new Library();
    built.addCell('0').add(box(0, 0, 2, 2));
    for (let level = 1; level <= 5000; level++) built.addCell(`${level}`).add(place(`${level - 1}`, 1, 0));
    const library = await openPath((await save(built, name)).path);
    const [top] = library.topCells();
    expect([...flatElements(top)]).toEqual([box(5000, 0, 5002, 2)]);
    library.requireCell('0').add(box(0, 0, 2, 9));
    expect(top.bounds()?.top).toBe(9);
    expect(() => library.requireCell('0').add(place('5000'))).toThrow('cycle');
  });
});

describe('edits', () => {
  it.each<[Element, string]>([
    [place('none'), 'no cell "none"'],
    [box(0, 0, 2 ** 31, 1), 'does not fit'],
    [box(0, 0, 0.5, 1), 'not a whole number'],
    [{ ...box(0, 0, 1, 1), layer: { layer: -1, datatype: 0 } }, 'not a layer'],
    [{ kind: 'polygon', layer, points: [] }, 'at least 3 points'],
    [place('leaf', 0, 0, { magnification: 0 }), 'magnification'],
    [place('leaf', 0, 0, { repetition: grid(0, 1, [1, 0], [0, 1]) }), 'at least one column'],
    [place('leaf', 0, 0, { repetition: grid(1e6, 1, [1e6, 0], [0, 1]) }), 'reaches past'],
    [place('leaf', 0, 0, { repetition: grid(2, 1, [NaN, 0], [0, 1]) }), 'array'],
  ])('refuses element %#', (element, message) => {
    const { top } = threeLevels();
    expect(() => top.add(element)).toThrow(message);
    expect([...top.elements()]).toHaveLength(1);
  });

  it('refuses to take a name twice or to remove a placed cell', () => {
    const { library } = threeLevels();
    expect(() => library.addCell('top')).toThrow('already');
    expect(() => library.renameCell('leaf', 'top')).toThrow('already');
    expect(() => library.removeCell('leaf')).toThrow('still placed in "middle"');
  });

  it('are undone by their inverses', () => {
    const { library, middle, top } = threeLevels();
    const [content, bounds] = [layoutContent(library), top.bounds()];
    const undo = record(library, () => {
      library.renameCell('leaf', 'bit');
      expect(middle.get(0)).toMatchObject({ cell: 'bit' });
      top.remove(0);
      library.removeCell('middle');
      library.addCell('middle').add(box(0, 0, 1, 1));
      top.add(place('middle'));
      expect(top.bounds()).toEqual(box(0, 0, 1, 1).box);
    });
    undo();
    expect([layoutContent(library), top.bounds(), cellNames(library.topCells())]).toEqual([content, bounds, ['top']]);
  });

  it.each([(library: Library) => library.renameCell('leaf', 'gone'), (library: Library) => library.addCell('gone')])(
    'give a missing cell its name back when undone (%#)',
    (takeName) => {
      const { library, top } = threeLevels();
      const id = top.insert(place('gone'));
      record(library, () => {
        top.remove(id);
        takeName(library);
      })();
      library.addCell('gone').add(box(0, 0, 1, 1));
      expect([cellNames(library.missingCells()), top.bounds()?.left]).toEqual([[], 0]);
    },
  );

  it('keep ids across chunks', () => {
    const cell = new Library().addCell('a');
    for (let at = 0; at < 9000; at++) cell.add(box(at, 0, at + 1, 1));
    cell.remove(8500);
    expect([cell.get(8191), cell.get(8192), cell.has(8500), cell.has(9000)]).toEqual([
      box(8191, 0, 8192, 1),
      box(8192, 0, 8193, 1),
      false,
      false,
    ]);
  });
});

it('parses layers', () => {
  expect(['8/2', ' 8 ; 2', '8', '8/', '99999999999'].map(parseLayer)).toEqual([
    { layer: 8, datatype: 2 },
    { layer: 8, datatype: 2 },
    { layer: 8, datatype: 0 },
    undefined,
    undefined,
  ]);
});

it('boxes a slanting wire with round ends as KLayout does', () => {
  const cell = new Library().addCell('TOP');
  const points = [
    { x: 0, y: 0 },
    { x: 3000, y: 4000 },
  ];
  cell.add({ kind: 'path', layer: { layer: 1, datatype: 0 }, points, width: 1000, ends: 'round' });
  expect(cell.bounds()).toEqual({ left: -700, bottom: -700, right: 3700, top: 4700 });
});
