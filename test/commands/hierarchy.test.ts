import { describe, expect, test } from 'vitest';
import { writeLayout } from '../../src/formats/layout-file.js';
import { runTask } from '../../src/foundation/task.js';
import { Library } from '../../src/layout/library.js';
import { box, grid, layer, place } from '../layout/elements.js';
import { workbench } from './workbench.js';

describe('cells', () => {
  test('are made, checked, renamed and removed', async () => {
    const bench = await workbench('cellref("A",{0,0},0,false,1); newcell("C"); renamecell("A","B"); removecell("C")');
    expect(bench.everything()).toEqual({ B: ['box 1/0 0,0 2,1'], TOP: ['ref B 0,0'] });
    expect([await bench.run('checkcell("A")'), await bench.run('checkcell("B")')]).toEqual(['false', 'true']);
    await bench.run('removecell("TOP")');
    expect(bench.editor.navigation.viewed?.name).toBe('B');
  });

  test.each([
    ['newcell("A")', 'already'],
    ['newcell("")', 'empty'],
    ['opencell("B")', 'no cell "B"'],
    ['renamecell("A","TOP")', 'already'],
    ['removecell("A")', 'still placed'],
    ['group("G")', 'nothing is selected'],
    ['select_all(); group("A")', 'already'],
    ['editpush({9,9})', 'no placed cell'],
    ['editpush()', 'needs a screen'],
    ['editpop()', 'no cell is being edited in place'],
    ['save()', 'no file yet'],
    ['cellaref("A",{0,0},0,false,1,9000,9000,3,3); flatten()', 'the limit is'],
    ['cellaref("A",{0,0},0,false,1,9000,9000,3,3); select_all(); ungroup()', 'the limit is'],
  ])('%s is refused', async (line, cause) => {
    const bench = await workbench('cellref("A",{0,0},0,false,1)');
    await expect(bench.run(line)).rejects.toThrow(cause);
    expect(bench.everything()).toEqual({ A: ['box 1/0 0,0 2,1'], TOP: ['ref A 0,0'] });
  });

  test('newdesign starts afresh, and save writes to the last file', async () => {
    const bench = await workbench('newdesign("d"); newcell("N")');
    await bench.saved('d.gds');
    await bench.run(`addbox({0,0},1,1,1); save(); openfile("${bench.path('d.gds')}")`);
    expect(bench.editor.library).toMatchObject({ name: 'd', dbu: 0.001 });
    expect(bench.everything()).toEqual({ N: ['box 1/0 0,0 1,1'] });
  });
});

describe('editing in place', () => {
  test.each([
    ['90,false,1', '{9.5,11}', 'box 2/0 0,-2 1,0', 'box 1/0 0,-2 2,-1'],
    ['0,true,1', '{11,9.5}', 'box 2/0 0,-1 2,0', 'box 1/0 2,0 4,1'],
    ['90,true,2', '{11,11}', 'box 2/0 0,0 0.5,1', 'box 1/0 0,1 2,2'],
    ['180,false,0.1', '{9.9,9.95}', 'box 2/0 -20,-10 0,0', 'box 1/0 -20,0 -18,1'],
  ])('points are those of the viewed cell when placed with %s', async (pose, inside, added, moved) => {
    const bench = await workbench(`layout p = cellref("A",{10,10},${pose}); box b = overlap(p); editpush(${inside})`);
    await bench.run('select(b); move({0,0},{2,0}); layout e = addbox({10,10},2,1,2);');
    expect(bench.contents('A')).toEqual([moved, added]);
    expect(await bench.run('overlap(e)')).toBe(await bench.run('(box) {{10,10},{12,11}}'));
  });

  test('at an odd angle', async () => {
    const bench = await workbench('cellref("A",{0,0},30,false,1); editpush({0.5,0.8}); select({{-0.5,0},{1.7,1.9}})');
    expect(bench.editor.selection.size).toBe(0);
    await bench.run('select({{-0.5,0},{1.8,1.9}})');
    await bench.run('move({0,0},{0.866,0.5}); rotate(180,{0,0}); addtext("t",1,{0,0},30,false,1)');
    expect(bench.contents('A')).toEqual(['box 1/0 -3,-1 -1,0', 'text 1/0 t 0,0']);
  });

  test('a move by half a unit of an enlarged cell keeps sizes', async () => {
    const bench = await workbench(
      'cellref("A",{0,0},0,false,2); editpush({1,1}); select_all(); move({0,0},{-0.001,0})',
    );
    expect(bench.contents('A')).toEqual(['box 1/0 -0.001,0 1.999,1']);
  });

  test("a shape too small for an enlarged cell's grid is refused", async () => {
    const bench = await workbench('cellref("A",{0,0},0,false,10); editpush({1,1})');
    await expect(bench.run('addbox({0,0},0.002,1)')).rejects.toThrow('no area');
    await expect(bench.run('addwire({{0,0},{1,0}},0.002)')).rejects.toThrow('width');
  });

  test('arraycopy in a reduced cell copies exactly', async () => {
    const bench = await workbench('cellref("A",{0,0},0,false,0.1); editpush({0,0}); select({addbox({0,1},1,1,2)})');
    await bench.run('opencell("A"); select({{0,5},{20,20}}); move({0,0},{0.003,0}); opencell("TOP"); editpush({0,0})');
    await bench.run('select({0.5,1.5}); arraycopy(2,1,2,0)');
    expect(bench.contents('A').slice(1)).toEqual(['box 2/0 0.003,10 10.003,20', 'box 2/0 20.003,10 30.003,20']);
  });

  test('goes down through an array member, up, and back', async () => {
    const bench = await workbench(
      'newcell("MID"); opencell("MID"); cellaref("A",{0,0},0,false,1,2,1,5,0); opencell("TOP"); cellref("MID",{0,10},0,false,1)',
    );
    const editedAfter = async (line: string): Promise<unknown> => {
      await bench.run(line);
      const { cell, transform } = bench.editor.navigation.requireEdited();
      return `${cell.name} ${transform.dx / 1000},${transform.dy / 1000}`;
    };
    await bench.enter('editpush()', '6,10.5');
    expect(await editedAfter('editpush({6,10.5})')).toBe('A 5,10');
    expect(await editedAfter('editpop()')).toBe('MID 0,10');
    expect(await editedAfter('editprev()')).toBe('A 5,10');
    expect(await editedAfter('edittop(); select_all(); move({0,0},{0,1})')).toBe('TOP 0,0');
    expect(await editedAfter('editprev()')).toBe('A 5,11');
    await expect(bench.run('edittop(); select_all(); delete(); editprev()')).rejects.toThrow('is gone');
  });
});

describe('grouping', () => {
  const NESTED =
    'cellaref("A",{0,0},90,false,1,2,1,5,0); addbox({9,9},1,1,2); select_all(); group("G"); move({0,0},{1,0})';

  test('group, then ungroup one level at a time', async () => {
    const bench = await workbench(NESTED);
    expect(bench.everything()).toMatchObject({
      TOP: ['ref G 1,0'],
      G: ['box 2/0 9,9 10,10', 'ref A 0,0 r90 2*1 by 0,5 0,0'],
    });
    await bench.run('ungroup()');
    expect(bench.contents()).toEqual(['box 2/0 10,9 11,10', 'ref A 1,0 r90 2*1 by 0,5 0,0']);
    await bench.run('ungroup()');
    expect(bench.contents()).toEqual(['box 1/0 0,0 1,2', 'box 1/0 0,5 1,7', 'box 2/0 10,9 11,10']);
  });

  test('flatten takes every level', async () => {
    const bench = await workbench(NESTED, 'flatten()');
    expect(bench.contents()).toEqual(['box 1/0 0,0 1,2', 'box 1/0 0,5 1,7', 'box 2/0 10,9 11,10']);
    expect(bench.editor.selection.size).toBe(0);
  });

  test('ungroup selects nothing on a locked layer', async () => {
    const bench = await workbench(NESTED, 'locklayer(2,true); ungroup()');
    expect(bench.editor.selection.size).toBe(1);
  });

  test.each(['ungroup()', 'flatten()'])('after %s the handle of the placement is gone', async (line) => {
    const bench = await workbench('layout p = cellref("A",{0,0},0,false,1); select_all()', line);
    await expect(bench.run('overlap(p)')).rejects.toThrow('deleted');
  });
});

describe('importcells', () => {
  async function importing(dbu: number, call: string, file = 'other.gds'): ReturnType<typeof workbench> {
    const other = new Library({ dbu });
    other.addCell('A').add({ ...box(0, 0, 15, 10), layer: { layer: 9, datatype: 0 } });
    other.addCell('A_1').add({ kind: 'text', layer, text: 't', origin: { x: 10, y: 0 }, magnification: 2 });
    other.addCell('B').add(place('A', 100, 0, { angle: 90, repetition: grid(2, 1, [20, 0], [0, 0]) }));
    other.nameLayer({ layer: 9, datatype: 0 }, 'Nine');
    const bench = await workbench();
    await runTask(writeLayout(other, bench.path(file)));
    await bench.run(call.replace('FILE', `"${bench.path(file)}"`));
    return bench;
  }

  test('renames and reports a clash, and converts the unit', async () => {
    const bench = await importing(0.01, 'importcells(FILE)');
    expect(bench.everything()).toEqual({
      A: ['box 1/0 0,0 2,1'],
      TOP: [],
      A_1: ['text 1/0 t 0.1,0 x2'],
      A_2: ['box 9/0 0,0 0.15,0.1'],
      B: ['ref A_2 1,0 r90 2*1 by 0.2,0 0,0'],
    });
    expect(bench.said()).toEqual(['cell "A" exists already, so the imported one is "A_2"']);
    await bench.run('undo()');
    expect(Object.keys(bench.everything())).toEqual(['A', 'TOP']);
  });

  test('takes one cell with all below it, and warns of rounding', async () => {
    const bench = await importing(0.0001, 'importcells(FILE,"B")');
    expect(Object.keys(bench.everything())).toEqual(['A', 'TOP', 'A_2', 'B']);
    expect(bench.contents('A_2')).toEqual(['box 9/0 0,0 0.002,0.001']);
    expect(bench.said()[0]).toContain('rounded');
  });

  test('brings the names of new layers', async () => {
    const bench = await importing(0.001, 'importcells(FILE); addbox({0,0},1,1,"Nine")', 'other.oas');
    expect(bench.contents()).toEqual(['box 9/0 0,0 1,1']);
  });

  test('names the file in an error', async () => {
    await expect(importing(0.001, 'importcells(FILE,"C")')).rejects.toThrow('other.gds: there is no cell "C"');
    await expect(importing(1e6, 'importcells(FILE)')).rejects.toThrow(/other.gds: .*does not fit/);
  });
});
