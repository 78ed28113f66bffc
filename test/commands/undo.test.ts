import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ReticleError } from '../../src/foundation/error.js';
import { box, grid, place } from '../layout/elements.js';
import { Workbench, workbench } from './workbench.js';

const add = (layer: number): string => `addbox({0,0},1,1,${layer});`;
const layersOf = (bench: Workbench): string =>
  bench
    .contents()
    .map((text) => text[4])
    .join('');

test('a line is one step, but within it undo takes back one command', async () => {
  const bench = await workbench(add(1) + add(2), `${add(3) + add(4) + add(5)} undo()`);
  const after = async (line: string): Promise<string> => bench.run(line).then(() => layersOf(bench));
  expect(layersOf(bench)).toBe('1234');
  expect(await after('undo()')).toBe('12');
  expect(await after('undo()')).toBe('');
  expect(await after('redo(); redo(); redo()')).toBe('12345');
  expect(await after(`undo(); undo(); ${add(6) + add(7)}`)).toBe('1267');
  expect(await after('redo(); undo()')).toBe('12');
  expect(bench.said()).toEqual(['nothing to redo']);
});

test.each([
  `undo();`,
  `redo();`,
  `undo(); ${add(7)}`,
  `${add(7)} undo();`,
  `redo(); ${add(7)} undo(); undo(); undo();`,
])('a line that fails after %s leaves layout, undo and redo as they were', async (start) => {
  const bench = await workbench(add(1), add(2), add(3), 'undo()');
  const { state } = bench.editor.document.history;
  await expect(bench.run(`${start} opencell("B")`)).rejects.toThrow('no cell');
  expect([layersOf(bench), bench.editor.document.history.state]).toEqual(['12', state]);
  await bench.run('redo(); redo()');
  expect(layersOf(bench)).toBe('123');
  await bench.run('undo(); undo()');
  expect(layersOf(bench)).toBe('1');
});

test('undoing back to the saved state is not an unsaved edit', async () => {
  const bench = await workbench();
  await bench.saved('a.gds');
  await bench.run(add(1));
  expect(bench.editor.document.dirty).toBe(true);
  await bench.run('undo()');
  expect(bench.editor.document.dirty).toBe(false);
});

const point = fc.tuple(fc.integer({ min: -2, max: 9 }), fc.integer({ min: -2, max: 9 })).map(([x, y]) => `{${x},${y}}`);
const cell = fc.constantFrom('"A"', '"B"', '"TOP"', '"MISSING"');
const COMMANDS = [
  'addbox(P,P,2)', 'addpoly({P,P,P},1)', 'addwire({P,P,P},0.5,2)', 'addtext("t",1,P,90,true,2)', 'cellref(C,P,30,true,2)',
  'cellaref(C,P,90,false,1,2,2,3,3)', 'newcell(C)', 'opencell(C)', 'renamecell(C,C)', 'removecell(C)', 'editpush(P)', 'editpop()',
  'editprev()', 'select_all()', 'select_all()', 'select({P,P})', 'select(P)', 'unselect(P)', 'pselect({P,P})', 'punselect({P,P})',
  'move(P,P)', 'move(P,P)', 'copy(P,P)', 'rotate(45,P)', 'flip(_vertical,P)', 'delete()', 'changelayer(3)', 'changeref(C)',
  'changestr("u")', 'group(C)', 'ungroup()', 'flatten()', 'merge()', 'resize(0.2)', 'boxcut({P,P})', 'layerop("xor",1,2,4)',
  'arraycopy(2,1,1,0)', 'undo()', 'redo()',
]; // prettier-ignore
const command = fc
  .tuple(fc.constantFrom(...COMMANDS), fc.infiniteStream(point), fc.infiniteStream(cell))
  .map(([text, points, cells]) =>
    text.replace(/\b[PC]\b/g, (slot) => String((slot === 'P' ? points : cells).next().value)),
  );
const lines = fc.array(
  fc.array(command, { minLength: 1, maxLength: 3 }).map((some) => some.join('; ')),
  { minLength: 10, maxLength: 25 },
);

test.each(['gds', 'oas'])(
  'any edits to a .%s, undone, save the original bytes, and redone give the edited layout',
  async (suffix) => {
    const maker = await workbench(
      'cellaref("A",{0,0},0,false,1,2,2,4,4); addwire({{0,3},{8,3}},1,2); addtext("t",2,{1,1},0,false,1)',
    );
    const top = maker.editor.library.requireCell('TOP');
    top.add({ ...box(0, 5000, 1000, 6000), repetition: grid(3, 2, [2000, 0], [0, 2000]) });
    top.insert(place('MISSING', 8000, 8000));
    const original = await maker.saved(`in.${suffix}`);
    const run = async (edits: string[]): Promise<void> => {
      const bench = new Workbench();
      await bench.run(`openfile("${maker.path(`in.${suffix}`)}")`);
      const { history } = bench.editor.document;
      const states = new Map([[0, bench.everything()]]);
      for (const line of edits) {
        const before = bench.everything();
        await bench.run(line).catch((error: unknown) => {
          if (!(error instanceof ReticleError)) throw error;
          expect(bench.everything()).toEqual(before);
        });
        states.set(history.state, bench.everything());
      }
      const last = history.state;
      while (history.state !== 0) await bench.run('undo()');
      await bench.run(`saveas("${maker.path(`out.${suffix}`)}")`);
      expect(readFileSync(maker.path(`out.${suffix}`)).equals(original)).toBe(true);
      for (let steps = 0; history.state !== last && steps < 100; steps++) await bench.run('redo()');
      expect(bench.everything()).toEqual(states.get(last));
      bench.editor.document.close(false);
    };
    await fc.assert(fc.asyncProperty(lines, run), { seed: 3, numRuns: 25 });
  },
  60_000,
);
