import { describe, expect, test } from 'vitest';
import { area } from '../../src/geometry/polygon.js';
import { isShape, shapeOutline } from '../../src/layout/element.js';
import { type Workbench, workbench } from './workbench.js';

/** In square micrometres, one for each shape, smallest first. */
function areas(bench: Workbench, layer: number): number[] {
  return bench
    .elements()
    .flatMap((element) => (isShape(element) && element.layer.layer === layer ? area(shapeOutline(element)) / 1e6 : []))
    .sort((a, b) => a - b);
}

describe('logic', () => {
  test('merge works layer by layer, in one undo step, and passes over texts', async () => {
    const bench = await workbench(
      'addbox({0,0},2,2,1); addwire({{1,1},{4,1}},2,1); addbox({0,0},1,1,2); addtext("t",1,{0,0},0,false,1); select_all()',
    );
    const before = bench.contents();
    await bench.run('merge()');
    expect(bench.contents()).toEqual(['box 1/0 0,0 4,2', 'box 2/0 0,0 1,1', 'text 1/0 t 0,0']);
    expect(bench.editor.selection.size).toBe(3);
    await bench.run('undo()');
    expect(bench.contents()).toEqual(before);
  });

  test('a ring is one polygon, which can be added again, stretched and sized', async () => {
    const bench = await workbench('addpoly(ushape(6,5,1),1); addbox({0,5},6,1,1); select_all(); merge()');
    await bench.run('addpoly(shapeof(report_selected()[0]),2); resize(0.5)');
    expect([areas(bench, 1), areas(bench, 2)]).toEqual([[40], [20]]);
    await bench.run('unselect_all(); pselect({{5.9,-0.1},{6.1,6.1}}); move({0,0},{1,0})');
    expect(areas(bench, 2)).toEqual([26]);
  });

  test.each([
    ['resize(1)', ['box 1/0 -1,-1 5,3']],
    ['resize(-0.5)', ['box 1/0 0.5,0.5 3.5,1.5']],
    ['resize(-1)', []],
    ['boxcut({{1,-1},{2,3}})', ['box 1/0 0,0 1,2', 'box 1/0 1,0 2,2', 'box 1/0 2,0 4,2']],
    ['boxcut({{1,-1},{2,3}}); delete()', ['box 1/0 0,0 1,2', 'box 1/0 2,0 4,2']],
    ['boxcut({{-1,-1},{9,9}}); delete()', []],
    ['boxcut({{4,0},{9,9}}); delete()', ['box 1/0 0,0 4,2']],
    ['polycut({{3,-1},{9,-1},{3,9}}); delete()', ['box 1/0 0,0 3,2']],
    ['addbounding(1,2)', ['box 1/0 0,0 4,2', 'box 2/0 -1,-1 5,3']],
    ['arraycopy(2,2,5,-3)', ['box 1/0 0,-3 4,-1', 'box 1/0 0,0 4,2', 'box 1/0 5,-3 9,-1', 'box 1/0 5,0 9,2']],
  ])('%s', async (line, contents) => {
    expect((await workbench('select({addbox({0,0},4,2,1)})', line)).contents()).toEqual(contents);
  });

  test.each([
    ['boxcut()', '3,-1 9,9'],
    ['polycut()', '3,-1 9,-1 3,9 3,9'],
  ])('%s needs a screen, and there takes %s', async (line, points) => {
    const bench = await workbench('select({addbox({0,0},4,2,1)})');
    await expect(bench.run(line)).rejects.toThrow('needs a screen');
    await bench.enter(`${line}; delete()`, points);
    expect(bench.contents()).toEqual(['box 1/0 0,0 3,2']);
  });

  test.each([
    ['layerop("and",1,2,9)', [1]],
    ['layerop("or",1,2,9)', [2, 5]],
    ['layerop("not",1,2,9)', [1, 2]],
    ['layerop("xor",1,2,9)', [1, 2, 3]],
    ['layerop("and",1,7,9)', []],
    ['layersize(1,0.5,9)', [6, 6]],
  ])('%s reaches through the hierarchy', async (line, result) => {
    const bench = await workbench('cellaref("A",{0,0},0,false,1,1,2,0,5); addbox({1,0},4,1,2)', line);
    expect(areas(bench, 9)).toEqual(result);
  });

  test.each([
    ['layerop("nand",1,2,9)', 'one of and, or, not, xor'],
    ['resize(3e6)', /fit|too|at most|past/],
    ['resize(1e300)', /fit|too|at most|past/],
    ['polycut({{0,0},{2,2},{2,0},{0,2}})', 'crosses itself'],
    ['addbounding(-3,2)', 'margin'],
    ['arraycopy(0,1,1,1)', 'columns and rows'],
    ['arraycopy(9000,9000,1,1)', 'the limit is'],
    ['addtextshape("A",0,{0,0},1)', 'height'],
    ['lshape(4,4,5,1)', 'leg'],
    ['tshape(4,4,1,5)', 'bar'],
    ['xshape(4,4,0)', 'arm'],
    ['ushape(4,4,2)', 'wall'],
    ['sshape(4,4,2)', 'segment'],
    ['anchor(rectshape(1,1),"Q",{0,0})', 'TL'],
  ])('%s is refused', async (line, cause) => {
    const bench = await workbench('select({addbox({0,0},4,2,1)})');
    await expect(bench.run(line)).rejects.toThrow(cause);
    expect(bench.contents()).toEqual(['box 1/0 0,0 4,2']);
  });
});

describe('parametric shapes', () => {
  test.each([
    ['area(rectshape(4,3))', '12'],
    ['area(lshape(4,5,1,2))', '11'],
    ['area(tshape(4,5,1,2))', '11'],
    ['area(xshape(4,5,1))', '8'],
    ['area(ushape(4,5,1))', '12'],
    ['area(sshape(4,5,1))', '14'],
    ['area(tips(rectshape(4,4),"TB",1,2))', '20'],
    ['round(area(roundcorners(rectshape(20,20),5,0)) / 2)', '189'],
    ['perimeter(lshape(4,5,1,2))', '18'],
    ['centroid(xshape(4,6,1))', '(point) {2,3}'],
    ['isorthogonal(sshape(4,5,1)) && !isorthogonal({{0,0},{1,0},{0,1}})', 'true'],
    ['bounds(anchor(rectshape(4,2),"TS",{1,1}))', '(box) {{-1,-1},{3,1}}'],
    ['bounds(transform(rectshape(2,1),{{10,0},90,true,2}))', '(box) {{10,0},{12,4}}'],
    ['bounds(shapeof(addwire({{0,0},{4,0}},1)))', '(box) {{0,-0.5},{4,0.5}}'],
    ['bounds(shapeof(cellref("A",{1,1},0,false,1)))', '(box) {{1,1},{3,2}}'],
  ])('%s', async (expression, value) => {
    const bench = await workbench();
    expect(await bench.run(expression)).toBe(await bench.run(value));
  });

  test('shapesof reads another file through its hierarchy', async () => {
    const bench = await workbench('cellaref("A",{0,0},0,false,1,2,1,5,0)');
    await bench.saved('a.oas');
    await bench.run(`foreach (s; shapesof("${bench.path('a.oas')}","TOP",1)) addpoly(s,2);`);
    expect(bench.contents().slice(0, -1)).toEqual(['box 2/0 0,0 2,1', 'box 2/0 5,0 7,1']);
  });

  test.each([0.01, 0.03, 0.07, 0.2, 1, 500])('every character can be added %d um high', async (height) => {
    const text = String.fromCharCode(...Array.from({ length: 95 }, (_, at) => 32 + at));
    const bench = await workbench(`addtextshape(${JSON.stringify(text)},${height},{0.0003,7},3)`);
    expect(areas(bench, 3).length).toBeGreaterThanOrEqual(94);
    const { bottom = 0, top = 0 } = bench.editor.library.requireCell('TOP').bounds() ?? {};
    expect(Math.abs((top - bottom) / 1000 / height - 1.2)).toBeLessThan(0.3);
  });

  test.each([0.002, 0.01, 0.05, 0.5])('corners rounded by %d um can be added', async (radius) => {
    const bench = await workbench(
      `addpoly(transform(roundcorners(sshape(4,5,1),${radius},${radius}),{{0,0},17,false,1}),3)`,
    );
    expect(Math.abs(areas(bench, 3)[0] - 14)).toBeLessThan(1);
  });
});
