import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { Library, saveLayout } from '../../src/index.js';
import { scratchFolder } from '../foundation/scratch-folder.js';

/** Built by `npm test` before the tests run. */
export const PROGRAM = resolve('dist/cli.js');

/** A folder to work in, with settings of its own, and a way to run the built program there. */
export function workplace() {
  const folder = scratchFolder();
  const env = { PATH: process.env.PATH, HOME: folder, LANG: 'C.UTF-8', TERM: 'xterm-256color', COLORTERM: 'truecolor' };
  const runWith = (more, ...args) =>
    spawnSync(process.execPath, [PROGRAM, ...args], { cwd: folder, env: { ...env, ...more }, encoding: 'utf8' });
  return { folder, env, runWith, reticle: (...args) => runWith({}, ...args), path: (name) => join(folder, name) };
}

/** TOP holds a 3 by 2 array of LEAF, a label and a missing cell; LEAF a box on 1/0 and one on 2/0. */
export async function saveExample(path, { label = 'clk', width = 1000 } = {}) {
  const library = new Library();
  const leaf = library.addCell('LEAF');
  leaf.add({ kind: 'box', layer: { layer: 1, datatype: 0 }, box: { left: 0, bottom: 0, right: width, top: 1000 } });
  leaf.add({ kind: 'box', layer: { layer: 2, datatype: 0 }, box: { left: 200, bottom: 200, right: 600, top: 600 } });
  const top = library.addCell('TOP');
  top.add({
    kind: 'placement',
    cell: 'LEAF',
    origin: { x: 0, y: 0 },
    repetition: { columns: 3, rows: 2, columnStep: { x: 2000, y: 0 }, rowStep: { x: 0, y: 2000 } },
  });
  top.add({ kind: 'text', layer: { layer: 1, datatype: 0 }, text: label, origin: { x: 2500, y: 1500 } });
  top.insert({ kind: 'placement', cell: 'GONE', origin: { x: 0, y: 0 } });
  await saveLayout(library, path);
}
