import { describe, expect, test } from 'vitest';
import { Prompt } from '../../src/editor/dialogs/prompt.js';
import { Workbench, workbench } from './workbench.js';

const OUTLINE = '{{-1,75},{10,75},{10,70},{15,70},{15,66},{-10,66},{-10,70},{-1,70}}';
const CORNERS = '-1,75 10,75 10,70 15,70 15,66 -10,66 -10,70 -1,70';

describe('with all arguments', () => {
  test.each([
    ['addbox({{10,11},{20,21}})', 'box 5/0 10,11 20,21'],
    ['addbox({10,11},{20,21})', 'box 5/0 10,11 20,21'],
    ['addbox({10,11},10,10)', 'box 5/0 10,11 20,21'],
    ['addbox({{20,11},{10,21}},7)', 'box 7/0 10,11 20,21'],
    ['addbox({10,11},-10,10,{7,2})', 'box 7/2 0,11 10,21'],
    ['addbox({10,11},{20,21},"METAL1")', 'box 8/0 10,11 20,21'],
    ['addbox({{0,0},{1,1}},{7,2})', 'box 7/2 0,0 1,1'],
    ['addbox({0,0},{7,2})', 'box 5/0 0,0 7,2'],
    ['addbox({-0.0005,0.1+0.2},{1.0005,1},0)', 'box 0/0 -0.001,0.3 1.001,1'],
    ['step(1); addbox({0,0},0.25,0.25)', 'box 5/0 0,0 0.25,0.25'],
    ['box b = {{10,10},{20,20}}; layout r = addbox(b,7); b.p1.x = 0;', 'box 7/0 10,10 20,20'],
    [`addpoly(${OUTLINE},6)`, `polygon 6/0 ${CORNERS}`],
    ['addpoly({{0,0},{1,0},{1,0},{2,0},{0,2},{0,0}})', 'polygon 5/0 0,0 2,0 0,2'],
    [`addwire(${OUTLINE},6)`, `path 5/0 ${CORNERS} w6`],
    ['addwire({{0,0},{0,0},{5,0}},0.5,{7,1})', 'path 7/1 0,0 5,0 w0.5'],
    ['addwire({{0,0},{4,0},{4,2},{2,2},{2,-2}},1)', 'path 5/0 0,0 4,0 4,2 2,2 2,-2 w1'],
    ['addtext("This is a comment line",6,{10,20},90,false,2.000)', 'text 6/0 This is a comment line 10,20 r90 x2'],
    ['addtext("5 µm",6,{0,0},-90,true,1)', 'text 6/0 5 µm 0,0 r270 mirrored'],
    ['cellref("A",{10,20},90,true,1)', 'ref A 10,20 r90 mirrored'],
    ['cellaref("A",{10,20},0,false,1,4,3,20.000,50.000)', 'ref A 10,20 4*3 by 20,0 0,50'],
    ['cellaref("A",{0,0},90,true,2,4,3,20,50)', 'ref A 0,0 r90 mirrored x2 4*3 by 0,40 100,0'],
    ['cellaref("A",{0,0},0,false,1,2,3,{5,1},{-1,4})', 'ref A 0,0 2*3 by 5,1 -1,4'],
    ['cellaref("A",{0,0},0,false,1,2,1,5,0)', 'ref A 0,0 2*1 by 5,0 0,0'],
  ])('%s', async (line, element) => {
    const bench = await workbench('layprop("METAL1",8,"","",""); usinglayer(5)', line);
    expect(bench.contents()).toEqual([element]);
    expect(bench.editor.selection.size).toBe(0);
  });

  test('a column of contacts in a loop', async () => {
    const bench = await workbench(`point at = {10,10}; box contact = {{0,0},{0.25,0.25}}; usinglayer(7); real left = 3;
      while (left > 0) { addbox(contact+at); at = at + {0, + 0.55}; left = left - 1; };`);
    expect(bench.contents()).toEqual([
      'box 7/0 10,10 10.25,10.25',
      'box 7/0 10,10.55 10.25,10.8',
      'box 7/0 10,11.1 10.25,11.35',
    ]);
  });

  test('flipX mirrors y before the rotation', async () => {
    const bench = await workbench();
    expect(await bench.run('overlap(cellref("A",{10,20},90,true,1))')).toBe(await bench.run('(box) {{10,20},{11,22}}'));
  });
});

describe('interactive forms', () => {
  const FORMS = [
    ['addbox()', '1,2 0,0', 'box 5/0 0,0 1,2'],
    ['addbox(7)', '0,0 1,2', 'box 7/0 0,0 1,2'],
    ['addbox(getpoint(),getpoint())', '0,0 1,2', 'box 5/0 0,0 1,2'],
    ['addpoly()', '0,0 2,0 0,2 0,2', 'polygon 5/0 0,0 2,0 0,2'],
    ['addpoly({7,1})', '0,0 2,0 0,2 0,2', 'polygon 7/1 0,0 2,0 0,2'],
    ['addpoly(getpointlist())', '0,0 2,0 0,2 0,2', 'polygon 5/0 0,0 2,0 0,2'],
    ['addwire(0.5)', '0,0 2,0 2,0', 'path 5/0 0,0 2,0 w0.5'],
    ['addwire(0.5,7)', '0,0 2,0 2,0', 'path 7/0 0,0 2,0 w0.5'],
    ['addtext("another comment",2.5)', '1,2', 'text 5/0 another comment 1,2 x2.5'],
    ['cellref("A")', '1,2', 'ref A 1,2'],
    ['cellaref("A",4,3,20,50)', '1,2', 'ref A 1,2 4*3 by 20,0 0,50'],
  ];

  test.each(FORMS)('%s needs a screen, and there takes %s', async (line, points, element) => {
    const bench = await workbench('usinglayer(5)');
    await expect(bench.run(line)).rejects.toThrow('needs a screen');
    await bench.enter(line, points);
    expect(bench.contents()).toEqual([element]);
  });

  test('a wire through given points asks for its width', async () => {
    const bench = await workbench();
    const { dialogs } = bench.editor;
    dialogs.onOpen = () => queueMicrotask(() => dialogs.top instanceof Prompt && dialogs.top.press({ name: 'Enter' }));
    await bench.run('addwire({{0,0},{2,0}})');
    expect(bench.contents()).toEqual(['path 1/0 0,0 2,0 w0.2']);
  });

  test('an array turns with its preview', async () => {
    const bench = await workbench();
    await bench.enter('cellaref("A",2,2,3,4)', '1,1', (entry) => entry.turn(90));
    expect(bench.contents()).toEqual(['ref A 1,1 r90 2*2 by 0,3 -4,0']);
  });
});

describe('refusals', () => {
  test.each([
    ['addbox({0,0},{0,5})', 'no area'],
    ['addbox({0,0},0.0001,5)', 'no area'],
    ['addbox({0,0},{3000000,5})', 'does not fit'],
    ['addbox({0,0},{1e300,5})', 'does not fit'],
    ['addbox({0,0},{1,1},"NOPE")', 'NOPE'],
    ['addbox({0,0},{1,1},-1)', /-1|negative/],
    ['addpoly({{0,0},{2,2},{2,0},{0,2}})', 'crosses itself'],
    ['addpoly({{0,0},{1,1},{2,2}})', 'no area'],
    ['addpoly((point list) {})', 'no area'],
    ['addpoly({{0,0},{1e300,0},{0,1e300}})', 'does not fit'],
    ['addwire({{0,0},{0,0}},1)', 'two different points'],
    ['addwire({{0,0},{1,0}},0)', 'width'],
    ['addwire({{0,0},{1,0}},1e7)', 'does not fit'],
    ['addtext("",1,{0,0},0,false,1)', 'empty'],
    ['addtext("a",1,{0,0},0,false,0)', 'magnification'],
    ['cellref("B",{0,0},0,false,1)', 'no cell "B"'],
    ['cellref("TOP",{0,0},0,false,1)', 'cycle'],
    ['cellref("A",{0,0},0,false,1); opencell("A"); cellref("TOP",{0,0},0,false,1)', 'cycle'],
    ['cellaref("A",{0,0},0,false,1,0,3,1,1)', 'columns and rows'],
    ['cellaref("A",{0,0},0,false,1,2,3,0,1)', 'step of 0'],
    ['cellaref("A",{0,0},0,false,1,30000,1,100,1)', 'reaches past'],
  ])('%s changes nothing', async (line, cause) => {
    const bench = await workbench();
    const before = bench.everything();
    await expect(bench.run(`addbox({5,5},1,1); ${line}`)).rejects.toThrow(cause);
    expect(bench.everything()).toEqual(before);
  });

  test('without an open cell', async () => {
    await expect(new Workbench().run('addbox({0,0},1,1)')).rejects.toThrow('no cell is open');
  });

  test('an error names the line and column of the call', async () => {
    const { session } = await workbench();
    const script = 'addbox({0,0},1,1);\nvoid f() {\n    cellref("B",{0,0},0,false,1);\n}\nf();';
    expect(() => [...session.interpreter.run(script, { file: 'a.tll' })]).toThrow(/^a\.tll:3:5: .*no cell "B"/);
  });
});
