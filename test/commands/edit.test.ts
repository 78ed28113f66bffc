import { describe, expect, test } from 'vitest';
import { type Element, elementPoints } from '../../src/layout/element.js';
import { flatElements } from '../../src/layout/query.js';
import type { Repetition } from '../../src/layout/repetition.js';
import { box, grid, layer, place } from '../layout/elements.js';
import { type Workbench, workbench } from './workbench.js';

const ONE_OF_EACH = `addbox({0,0},2,1,1); addpoly({{10,0},{12,0},{10,2}},2); addwire({{20,0},{24,0}},1,3);
  addtext("t",4,{30,0},0,false,1); cellref("A",{40,0},0,false,1); cellaref("A",{50,0},0,false,1,2,2,3,3)`;

const selected = ({ editor }: Workbench): number => editor.selection.size;

describe('selecting', () => {
  test.each([
    ['select({{0,0},{2,1}})', 1],
    ['select({{0,0},{1.999,1}})', 0],
    ['select({{25,3},{-1,-1}})', 3],
    ['select({{49,-1},{53,2}})', 0],
    ['select({10.5,0.5})', 1],
    ['select({11.9,1.9})', 0],
    ['select({30,0}); select({41,0.5}); select({54,3.5})', 3],
    ['select_all()', 6],
    ['select_all(); unselect({{0,-1},{25,3}})', 3],
    ['select_all(); unselect({1,0.5}); unselect({54,3.5})', 4],
    ['select_all(); unselect_all()', 0],
    ['layout list l = select({{0,0},{15,5}}); unselect_all(); select(l); unselect({l[0]})', 1],
    ['selectmask(_lmbox + _lmwire | _lmaref); select_all()', 3],
    ['hidelayer(2,true); locklayer(3,true); select_all()', 4],
    ['locklayer(2,true); select({10.5,0.5}); select({addbox({0,5},1,1,2)})', 0],
    ['select_all(); hidelayer({1,2,3},true)', 3],
  ])('%s takes %d', async (line, count) => {
    expect(selected(await workbench(ONE_OF_EACH, line))).toBe(count);
  });

  test('a point takes the smallest shape first, then the next', async () => {
    const bench = await workbench('addbox({0,0},9,9,1); addbox({0,0},2,2,2); select({1,1}); changelayer(7)');
    expect(bench.contents()).toEqual(['box 1/0 0,0 9,9', 'box 7/0 0,0 2,2']);
    await bench.run('select({1,1})');
    expect(selected(bench)).toBe(2);
  });

  test('asking about elements', async () => {
    const bench = await workbench(ONE_OF_EACH, 'select_all(); layout list l = report_selected();');
    expect(bench.said().at(-1)).toBe('6 elements selected');
    expect(await bench.run('string s; foreach (e; l) s = s + sprintf("%d ", getlaytype(e)); s')).toContain(
      '1 2 4 8 16 32',
    );
    expect(await bench.run('getlaytext(l[3]) + getlayref(l[5])')).toContain('tA');
    expect(await bench.run('overlap(l[5])')).toBe(await bench.run('(box) {{50,0},{55,4}}'));
    await expect(bench.run('getlaytext(l[0])')).rejects.toThrow('not a text');
    await expect(bench.run('getlayref(l[0])')).rejects.toThrow('not a placement');
    await expect(bench.run('opencell("A"); select(l)')).rejects.toThrow('is in cell "TOP"');
    await bench.run('opencell("TOP"); report_layers()');
    expect(bench.said().slice(-4)).toEqual([
      '1/0: 6 shapes, 0 texts',
      '2/0: 1 shape, 0 texts',
      '3/0: 1 shape, 0 texts',
      '4/0: 0 shapes, 1 text',
    ]);
  });
});

describe('editing', () => {
  const START =
    'addbox({0,0},2,1,1); addtext("t",1,{2,1},0,false,1); cellaref("A",{4,0},0,false,1,2,1,3,0); select_all()';
  const [BOX, ARRAY, TEXT] = ['box 1/0 0,0 2,1', 'ref A 4,0 2*1 by 3,0 0,0', 'text 1/0 t 2,1'];
  const MOVED = ['box 1/0 1,2 3,3', 'ref A 5,2 2*1 by 3,0 0,0', 'text 1/0 t 3,3'];
  const TURNED = ['box 1/0 1,0 2,2', 'ref A 2,4 r90 2*1 by 0,3 0,0', 'text 1/0 t 1,2 r90'];
  const FLIPPED = ['box 1/0 0,1 2,2', 'ref A 4,2 mirrored 2*1 by 3,0 0,0', 'text 1/0 t 2,1 mirrored'];

  test.each([
    ['move({1,1},{2,3})', MOVED],
    ['copy({1,1},{2,3})', [BOX, ARRAY, TEXT, ...MOVED].sort()],
    ['copy({1,1},{2,3}); delete()', [BOX, ARRAY, TEXT]],
    ['rotate(90,{1,1})', TURNED],
    ['flip(_vertical,{1,1})', FLIPPED],
    [
      'flip(_horizontal,{1,1})',
      ['box 1/0 0,0 2,1', 'ref A -2,0 r180 mirrored 2*1 by -3,0 0,0', 'text 1/0 t 0,1 r180 mirrored'],
    ],
    ['delete()', []],
    ['changelayer({7,1})', ['box 7/1 0,0 2,1', ARRAY, 'text 7/1 t 2,1']],
    ['locklayer(7,true); changelayer(7); delete()', ['box 7/0 0,0 2,1', 'text 7/0 t 2,1']],
    ['newcell("B"); changeref("B")', [BOX, 'ref B 4,0 2*1 by 3,0 0,0', TEXT]],
    ['changestr("new")', [BOX, ARRAY, 'text 1/0 new 2,1']],
    ['unselect_all(); move({0,0},{1,1}); delete()', [BOX, ARRAY, TEXT]],
  ])('%s', async (line, contents) => {
    expect((await workbench(START, line)).contents()).toEqual(contents);
  });

  test.each([
    ['move()', '1,1 2,3', MOVED],
    ['copy()', '1,1 2,3', [BOX, ARRAY, TEXT, ...MOVED].sort()],
    ['rotate(90)', '1,1', TURNED],
    ['flip(_vertical)', '1,1', FLIPPED],
    ['unselect(); delete()', '0,0 3,3', [BOX, TEXT]],
    ['unselect_all(); select(); delete()', '0,0 3,3', [ARRAY]],
    [
      'unselect_all(); pselect(); punselect(); move({0,0},{-1,0})',
      '-1,-1 2,2 1,-1 3,3',
      ['box 1/0 -1,0 2,1', ARRAY, TEXT],
    ],
  ])('%s needs a screen, and there takes %s', async (line, points, contents) => {
    const bench = await workbench(START);
    await expect(bench.run(line)).rejects.toThrow('needs a screen');
    await bench.enter(line, points);
    expect(bench.contents()).toEqual(contents);
  });

  test.each([
    ['move({0,0},{2147480,0})', 'does not fit'],
    ['changeref("TOP")', 'cycle'],
    ['changeref("B")', 'no cell "B"'],
    ['changestr("")', 'empty'],
    ['flip(3,{0,0})', '_vertical or _horizontal'],
  ])('%s is refused, and the selection stays', async (line, cause) => {
    const bench = await workbench(START);
    await expect(bench.run(line)).rejects.toThrow(cause);
    expect(bench.contents()).toEqual([BOX, ARRAY, TEXT]);
    await bench.run('delete()');
    expect(bench.contents()).toEqual([]);
  });

  test('a box turned off the axes becomes a polygon', async () => {
    const bench = await workbench('select({addbox({0,0},1,1,1)}); rotate(45,{0,0})');
    expect(bench.contents()).toEqual(['polygon 1/0 0,0 0.707,0.707 0,1.414 -0.707,0.707']);
  });

  test('undo does not leave a locked shape open to edits', async () => {
    const bench = await workbench(
      'select({addbox({0,0},1,1,1)})',
      'changelayer(2)',
      'locklayer(1,true); undo()',
      'delete()',
    );
    expect(bench.contents()).toEqual(['box 1/0 0,0 1,1']);
  });

  test('attributes and properties survive move, copy, group, ungroup and saving', async () => {
    const bench = await workbench();
    const properties = [{ attribute: 3, value: 'net' }];
    const line = [
      { x: 0, y: 0 },
      { x: 900, y: 0 },
    ];
    const elements: Element[] = [
      { ...box(0, 0, 10, 10), properties, gds: { boxRecord: true, plex: 7 } },
      { kind: 'path', layer, points: line, width: -20, ends: { begin: 3, end: 4 }, properties },
      { kind: 'text', layer, text: 't', origin: line[1], properties, gds: { presentation: 5, textWidth: 9 } },
      place('A', 0, 0, { properties, gds: { flags: 1 } }),
    ];
    for (const element of elements) bench.editor.library.requireCell('TOP').add(element);
    await bench.run(
      'select_all(); move({0,0},{1,1}); rotate(90,{0,0}); group("G"); ungroup(); rotate(-90,{0,0}); copy({1,1},{0,0})',
    );
    await bench.saved('a.gds');
    await bench.run(`openfile("${bench.path('a.gds')}"); opencell("TOP")`);
    expect(bench.elements().slice(4)).toMatchObject(elements);
  });
});

describe('stretching', () => {
  test.each([
    ['addbox({0,0},2,1,1)', 'box 1/0 0,0 4,1'],
    ['addwire({{0,0},{2,0},{2,1}},0.2,1)', 'path 1/0 0,0 4,0 4,1 w0.2'],
    ['addpoly({{0,0},{2,0},{0,3}},1)', 'polygon 1/0 0,0 4,0 0,3'],
    ['addbox({0,0},2,5,1)', 'polygon 1/0 0,0 4,0 2,5 0,5'],
    ['addtext("t",1,{2,0},0,false,1)', 'text 1/0 t 4,0'],
  ])('%s, twice', async (shape, result) => {
    const bench = await workbench(shape, 'pselect({{1,-1},{3,2}}); move({0,0},{1,0}); move({0,0},{1,0})');
    expect(bench.contents()).toEqual([result]);
  });

  test("a vertex is not picked up where another shape's vertex lands", async () => {
    const bench = await workbench(
      'addwire({{0,0},{2,0}},1,1); addwire({{3,0},{9,5},{2,5}},1,2)',
      'pselect({{1.5,-1},{2.5,6}}); move({0,0},{1,0}); move({0,0},{1,0})',
    );
    expect(bench.contents()).toEqual(['path 1/0 0,0 4,0 w1', 'path 2/0 3,0 9,5 4,5 w1']);
  });

  test('a stretch that ruins the shape is refused', async () => {
    const bench = await workbench('addbox({0,0},2,1,1); pselect({{1,-1},{3,2}})');
    await expect(bench.run('move({2,0},{0,0})')).rejects.toThrow('no area');
    expect(bench.contents()).toEqual(['box 1/0 0,0 2,1']);
  });

  test('other edits pass over a partly selected shape, until a point selects all of it', async () => {
    const bench = await workbench('addbox({0,0},2,1,1); pselect({{1,-1},{3,2}}); delete()');
    expect(bench.contents()).toHaveLength(1);
    await bench.run('pselect({{1,-1},{3,2}}); select({1,0.5}); delete()');
    expect(bench.contents()).toEqual([]);
  });
});

describe.each<[string, Repetition]>([
  ['grid', grid(3, 2, [2000, 0], [0, 2000])],
  ['list', { offsets: [0, 1, 2, 3, 4, 5].map((at) => ({ x: (at % 3) * 2000, y: Math.floor(at / 3) * 2000 })) }],
])('members of an OASIS %s', (_, repetition) => {
  async function after(line: string): Promise<Workbench> {
    const bench = await workbench();
    bench.editor.library.requireCell('TOP').add({ ...box(0, 0, 1000, 1000), repetition });
    await bench.saved('a.oas');
    await bench.run(`openfile("${bench.path('a.oas')}"); opencell("TOP")`);
    await bench.run(line);
    return bench;
  }

  async function corners(bench: Workbench): Promise<string> {
    await bench.saved('b.gds');
    await bench.run(`openfile("${bench.path('b.gds')}"); opencell("TOP")`);
    return bench
      .contents()
      .map((text) => text.split(' ')[2])
      .join(' ');
  }

  test.each([
    ['select({2.5,0.5}); delete()', '0,0 0,2 2,2 4,0 4,2'],
    ['select({2.5,0.5}); move({0,0},{0,5}); move({0,0},{0,1})', '0,0 0,2 2,2 2,6 4,0 4,2'],
    ['select({{1.5,0},{4.5,3}}); delete()', '0,0 0,2 4,0 4,2'],
    ['select_all(); unselect({2.5,0.5}); delete()', '2,0'],
    ['select_all(); unselect({{0,0},{1,3}}); delete()', '0,0 0,2'],
    ['select({2.5,0.5}); unselect({{0,0},{9,9}}); delete()', '0,0 0,2 2,0 2,2 4,0 4,2'],
    [
      'select({2.5,0.5}); select_all(); copy({0,0},{0,5}); unselect({{0,5},{3,8}}); delete()',
      '0,0 0,2 0,5 0,7 2,0 2,2 2,5 2,7 4,0 4,2',
    ],
    ['pselect({{-1,-1},{0.5,1.5}}); move({0,0},{-1,0})', '-1,0 0,2 2,0 2,2 4,0 4,2'],
    ['select({{0,0},{5,1}}); boxcut({{-1,-1},{2.5,9}}); delete()', '0,2 2,2 2.5,0 4,0 4,2'],
    ['select({2.5,0.5}); move({0,0},{0,5}); undo(); delete()', '0,0 0,2 2,2 4,0 4,2'],
    ['layout list l = select({{0,0},{3,3}}); unselect_all(); foreach (e; l) { select({e}); delete(); }', '4,0 4,2'],
  ])('%s', async (line, left) => {
    expect(await corners(await after(line))).toBe(left);
  });

  test('handles follow members that are moved, left behind, or moved with the whole', async () => {
    const bench = await after('layout a = select({2.5,0.5})[0]; layout b = select({4.5,2.5})[0];');
    const where = (): Promise<unknown> => bench.run('sprintf("%g %g", overlap(a).p1.y, overlap(b).p1.y)');
    await bench.run('select_all(); move({0,0},{0,10}); unselect_all()');
    expect(await where()).toContain('10 12');
    await bench.run('select({a}); move({0,0},{0,10})');
    expect(await where()).toContain('20 12');
    await bench.run('undo(); undo()');
    expect(await where()).toContain('0 2');
    await expect(bench.run('unselect_all(); select({a}); delete(); overlap(b); overlap(a)')).rejects.toThrow(
      'column 52: that element has been deleted',
    );
  });
});

test('a long list of offsets is left as short ones that hold all the other members', async () => {
  const bench = await workbench();
  const offsets = Array.from({ length: 1026 }, (_, at) => ({ x: at * 2000, y: 0 }));
  const top = bench.editor.library.requireCell('TOP');
  top.add({ ...box(0, 0, 1000, 1000), repetition: { offsets } });
  await bench.run('layout e = select({2000.5,0.5})[0]; unselect_all(); select({0.5,0.5}); delete()');
  expect(bench.elements()).toHaveLength(3);
  expect(Array.from(flatElements(top), (member) => elementPoints(member)[0])).toEqual(offsets.slice(1));
  expect(await bench.run('overlap(e).p1.x')).toBe('2000');
});

test('a handle follows its element through edits and undos', async () => {
  const bench = await workbench(
    'layout e = addbox({0,0},1,1,1); select({e})',
    'move({0,0},{5,0})',
    'move({0,0},{5,0})',
  );
  const left = (): Promise<unknown> => bench.run('overlap(e).p1.x');
  expect(await left()).toBe('10');
  await bench.run('undo()');
  expect(await left()).toBe('5');
  await bench.run('delete()');
  await expect(left()).rejects.toThrow('deleted');
  await bench.run('undo(); undo()');
  expect(await left()).toBe('0');
});
