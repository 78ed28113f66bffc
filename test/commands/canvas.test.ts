import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { rgb } from '../../src/foundation/color.js';
import type { LayerEntry, LayerFlag } from '../../src/editor/layer-settings.js';
import { Workbench, workbench } from './workbench.js';

const DIAGONAL = Array.from({ length: 128 }, (_, at) => `0x${(1 << ((at >> 2) % 8)).toString(16)}`).join(', ');
const TECHNOLOGY = `definecolor("yellow", 255, 255, 0, 178); definecolor("darkCyan", 0, 127, 127, 178);
  int list diagonal = {${DIAGONAL}}; definefill("diagonal", diagonal); defineline("selected1", "", 0x5555, 5, 5);
  layprop("NWELL", 1, "yellow", "diagonal", "selected1"); layprop("METAL1", {8,2}, "darkCyan", "", "");`;

const entry = ({ editor }: Workbench, layer: number, datatype = 0): LayerEntry =>
  editor.layers.entry({ layer, datatype });

function flagged(bench: Workbench, flag: LayerFlag): number[] {
  return Array.from({ length: 16 }, (_, layer) => layer).filter((layer) => entry(bench, layer)[flag]);
}

describe('definitions', () => {
  test('give a layer its name, colour, fill and line', async () => {
    const bench = await workbench(TECHNOLOGY);
    const pattern = Uint32Array.from({ length: 32 }, (_, row) => 0x01010101 * 2 ** (row % 8));
    expect(entry(bench, 1)).toMatchObject({
      name: 'NWELL',
      color: rgb(255, 255, 0),
      opacity: 178 / 255,
      pattern,
      line: 'selected1',
    });
    expect(bench.editor.layers.palette.lines.get('selected1')).toEqual({
      color: '',
      dashes: 0x5555,
      scale: 5,
      width: 5,
    });
    expect(entry(bench, 8, 2)).toMatchObject({ name: 'METAL1', filled: false, pattern: 'hollow' });
    await bench.run('definecolor("yellow",1,2,3,255); filllayer({8,2},true); filllayer("NWELL",false)');
    expect(entry(bench, 1)).toMatchObject({ color: rgb(1, 2, 3), pattern: 'hollow' });
    expect(entry(bench, 8, 2).pattern).toBe('solid');
  });

  test('a name goes with the latest definition of its layer', async () => {
    const bench = await workbench(
      TECHNOLOGY,
      'usinglayer("NWELL"); layprop("OLD",1,"","",""); layprop("NWELL",2,"","","")',
    );
    await bench.run('addbox({0,0},1,1,"NWELL")');
    expect(bench.contents()).toEqual(['box 2/0 0,0 1,1']);
  });

  test('set grids and point entry', async () => {
    const { editor } = await workbench(
      TECHNOLOGY,
      'definegrid(1,0.25,"yellow"); definegrid(0,1,"yellow"); grid(1,true); grid(0,false); step(0.25); autopan(false); shapeangle(45)',
    );
    const grids = [
      { step: 1, color: 'yellow', shown: false },
      { step: 0.25, color: 'yellow', shown: true },
    ];
    expect(editor.canvas).toMatchObject({ grids, step: 0.25, autopan: false, shapeAngle: 45 });
  });

  test.each([
    ['definecolor("c",256,0,0,0)', 'red must be from 0 to 255'],
    ['definefill("f",{1,2,3})', '128 numbers'],
    ['defineline("l","mauve",1,1,1)', '"mauve" is not defined'],
    ['defineline("l","",0x10000,1,1)', 'pattern'],
    ['layprop("L",1,"Yellow","","")', '"Yellow" is not defined'],
    ['layprop("L",1,"","dots","")', '"dots" is not defined'],
    ['layprop("L",1,"","","thin")', '"thin" is not defined'],
    ['definegrid(3,1,"yellow")', 'grid number'],
    ['definegrid(0,0,"yellow")', 'step'],
    ['step(0)', 'step'],
    ['usinglayer("METAL9")', 'METAL9'],
    ['restorelaystatus("none")', 'no saved layer state'],
    ['setgdslaymap({{1,"metal"}})', 'not a number'],
    ['setgdslaymap({{1,"70000;0"}})', '65535'],
    ['setciflaymap({{1,"a b"}})', 'not a CIF layer name'],
    ['setciflaymap({{1,"CM"},{2,"CM"}})', 'another layer'],
    ['propsave("$RETICLE_UNSET/a.tll")', 'RETICLE_UNSET is not set'],
    ['zoom({1,1},{1,1})', 'no size'],
    ['addruler()', 'needs a screen'],
  ])('%s is refused', async (line, cause) => {
    await expect((await workbench(TECHNOLOGY)).run(line)).rejects.toThrow(cause);
  });
});

describe('layer status', () => {
  test('is set by number or by list', async () => {
    const bench = await workbench(
      'hidelayer({5, 6, 8, 9}, true); hidelayer(6, false); hidelayer({7}, true); locklayer((int list) {9,10}, true)',
      'locklayer(8, true); locklayer({9, 11, 12, 15}, false); hidelayer({3,2}, true); filllayer({8, 9, 12, 13}, false)',
    );
    expect([flagged(bench, 'hidden'), flagged(bench, 'locked')]).toEqual([
      [5, 7, 8, 9],
      [8, 10],
    ]);
    expect(flagged(bench, 'filled')).toHaveLength(12);
    expect(entry(bench, 3, 2).hidden).toBe(true);
  });

  test('the current layer is never hidden or locked', async () => {
    const bench = await workbench(
      'hidelayer(5,true); locklayer(5,true); usinglayer(5); hidelayer({4,5,6},true); locklayer(5,true)',
    );
    expect([flagged(bench, 'hidden'), flagged(bench, 'locked')]).toEqual([[4, 6], []]);
    expect(bench.said()).toEqual([
      '5/0 is the current layer and cannot be hidden',
      '5/0 is the current layer and cannot be locked',
    ]);
  });

  test.each(['lay', 'layer'])('is saved, restored and deleted with save%sstatus', async (word) => {
    const bench = await workbench(
      `usinglayer(2); hidelayer(3,true); locklayer(4,true); save${word}status("routing_only")`,
      `usinglayer(3); hidelayer(2,true); filllayer(4,false); restore${word}status("routing_only")`,
    );
    expect([flagged(bench, 'hidden'), flagged(bench, 'locked'), entry(bench, 4).filled]).toEqual([[3], [4], true]);
    expect(bench.editor.layers.current).toEqual({ layer: 2, datatype: 0 });
    await bench.run(`delete${word}status("routing_only")`);
    expect(bench.editor.layers.savedStates.size).toBe(0);
  });
});

test('view commands set state without a screen', async () => {
  const bench = await workbench('addbox({0,0},10,10,1); addbox({90,0},10,10,2)');
  const { camera, canvas } = bench.editor;
  const centreAfter = async (line: string): Promise<number> => {
    await bench.run(line);
    return Math.round((camera.window.left + camera.window.right) / 2000);
  };
  expect(await centreAfter('zoom({{20,0},{40,5}})')).toBe(30);
  expect(await centreAfter('zoom({0,0},{40,5})')).toBe(20);
  expect(await centreAfter('zoomall(); redraw()')).toBe(50);
  expect(await centreAfter('hidelayer(2,true); zoomvisible()')).toBe(5);
  await bench.run(
    'addruler({{0,0},{3,4}}); hidecellbox(false); hidecellmarks(false); hidetextbox(false); hidetextmarks(false)',
  );
  expect(Object.values(canvas.hidden)).not.toContain(true);
  expect(bench.editor.rulers).toEqual([
    [
      { x: 0, y: 0 },
      { x: 3000, y: 4000 },
    ],
  ]);
  await bench.run('clearrulers()');
  expect(bench.editor.rulers).toEqual([]);
});

describe('propsave', () => {
  test('loads back to the same state', async () => {
    const bench = await workbench(
      TECHNOLOGY,
      `layprop("say \\"$x\\"\\n", 3, "", "", ""); hidelayer(1,true); usinglayer(3); savelaystatus("one"); usinglayer(1); locklayer(3,true);
       filllayer("METAL1",true); definegrid(2,1e-7,"darkCyan"); grid(2,false); step(0.25); autopan(false); shapeangle(45); hidecellbox(false);
       setgdslaymap({{1,"8;0"},{{8,2},"9;1"}}); setciflaymap({{1,"CWN"}})`,
    );
    vi.stubEnv('RETICLE_PROPS', bench.path(''));
    onTestFinished(() => void vi.unstubAllEnvs());
    await bench.run('propsave("$RETICLE_PROPS/a.tll")');
    const other = new Workbench();
    await other.run('setoasislaymap({{1,"2;0"}}); usinglayer(3)');
    await other.run('#include "${RETICLE_PROPS}/a.tll"');
    const stateOf = ({ editor: { canvas, layers } }: Workbench): unknown[] => [
      canvas,
      layers.known(),
      layers.status,
      layers.savedStates,
      layers.maps,
      layers.palette.lines,
    ];
    expect(stateOf(other)).toEqual(stateOf(bench));
    expect(other.said()).toEqual([]);
    await other.run('propsave("$RETICLE_PROPS/b.tll")');
    expect(readFileSync(bench.path('b.tll'), 'utf8')).toBe(readFileSync(bench.path('a.tll'), 'utf8'));
  });

  test('writes a .lyp, and a script that loads it again', async () => {
    const bench = await workbench(TECHNOLOGY, 'hidelayer("METAL1",true)');
    await bench.run(`propsave("${bench.path('a.lyp')}")`);
    await new Workbench().run(`loadlayers("${bench.path('a.lyp')}"); propsave("${bench.path('a.tll')}")`);
    const other = await workbench(`loadlayers("${bench.path('a.tll')}")`);
    const look = ({ name, color, pattern, hidden }: LayerEntry): unknown[] => [name, color, pattern, hidden];
    expect(other.editor.layers.known().map(look)).toEqual(bench.editor.layers.known().map(look));
  });
});

describe('layer maps', () => {
  test.each([
    ['gds', 'gds', '8;3'],
    ['oasis', 'oas', '8;3'],
    ['cif', 'cif', 'CMF'],
  ])('apply to writing and reading %s', async (format, suffix, value) => {
    const setMap = `set${format}laymap({{1,"${value}"}})`;
    const bench = await workbench(setMap, `set${format}laymap({})`, 'cellref("A",{0,0},0,false,1)');
    expect(await bench.run(`get${format}laymap()[0].value`)).toContain(value);
    await bench.saved(`a.${suffix}`);
    const open = (name: string): string => `openfile("${bench.path(`${name}.${suffix}`)}"); opencell("A")`;
    await bench.run(`${open('a')}; addbox({5,5},1,1,1)`);
    expect(bench.contents()).toEqual(['box 1/0 0,0 2,1', 'box 1/0 5,5 6,6']);
    await bench.saved(`b.${suffix}`);
    await bench.run(`clear${format}laymap(); ${open('b')}`);
    expect(await bench.run(`length(get${format}laymap())`)).toBe('0');
    const layers = bench.editor.library.layers();
    expect(layers).toMatchObject([
      format === 'cif' ? { name: 'CMF', shapes: 2 } : { layer: 8, datatype: 3, shapes: 2 },
    ]);
  });

  test('can swap two layers, and warn where reading joins two', async () => {
    const bench = await workbench('addbox({0,0},1,1,2); setgdslaymap({{1,"2;0"},{2,"1;0"}})');
    await bench.saved('a.gds');
    const open = `openfile("${bench.path('a.gds')}")`;
    await bench.run(open);
    expect(bench.everything()).toEqual({ A: ['box 1/0 0,0 2,1'], TOP: ['box 2/0 0,0 1,1'] });
    expect(bench.said()).toEqual([]);
    await bench.run(`setgdslaymap({{1,"2;0"}}); ${open}`);
    expect(bench.said()).toEqual([expect.stringContaining('joins layers 2/0 and 1/0 as 1/0')]);
  });
});
