// npm run faults [-- COUNT]. Kills the editor at random moments of editing and saving. Each time the file must be whole
// and as it was at some save, and every edit that was shown as done must be in it or recoverable. Needs script(1).
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Library, openLayout, saveLayout } from '../../dist/index.js';
import { randomFrom } from '../bench/random.js';
import { PROGRAM, PseudoTerminal } from '../bench/pseudo-terminal.js';

const BALLAST = 100_000;
const rounds = Number(process.argv[2] ?? 200);
const random = randomFrom(1);
const folder = mkdtempSync(join(tmpdir(), 'reticle-kill-'));
const [original, file, recovered] = ['original.gds', 'work.gds', 'recovered.gds'].map((name) => join(folder, name));

/** The edits are boxes at x = 1, 2, 3 ... um on layer 9. Gives how many there are, having checked that none is skipped. */
async function editsIn(path) {
  const library = await openLayout(path);
  const places = [...library.cell('TOP').elements()]
    .filter(({ kind }) => kind === 'box')
    .map(({ box }) => box.left / 1000);
  assert.equal([...library.cell('BALLAST').elements()].length, BALLAST);
  assert.deepEqual(
    places,
    places.map((_, at) => at + 1),
  );
  library.close();
  return places.length;
}

/** Edits and saves until it is killed. Gives the last edit that was shown as done, and those that a save followed. */
async function editUntilKilled(env) {
  const terminal = new PseudoTerminal([file], { env, columns: 80, rows: 24 });
  await terminal.waitFor(/[\u2801-\u28ff]/);
  const progress = { shown: 0, savedAfter: new Set([0]) };
  let killed = false;
  const killing = sleep(random(700))
    .then(() => terminal.kill())
    .then(() => (killed = true));
  for (let edit = 1; !killed; edit++) {
    // Only changed characters are sent, so each echo differs from the last in all of them.
    const echo = 'QW'[edit % 2].repeat(9);
    terminal.press(`:addbox({${edit},0},1,1,9); echo("${echo.slice(0, 4)}" + "${echo.slice(4)}")\r`);
    while (!killed && !terminal.arrivals.some(({ text }) => text.includes(echo))) await sleep(1);
    if (!killed) progress.shown = edit;
    if (random(3) === 0 && progress.savedAfter.add(edit)) terminal.type('\x13');
  }
  await killing;
  return progress;
}

try {
  const library = new Library();
  const ballast = library.addCell('BALLAST');
  for (let at = 0; at < BALLAST; at++)
    ballast.add({
      kind: 'box',
      layer: { layer: 1, datatype: 0 },
      box: { left: at, bottom: 0, right: at + 1, top: 50_000 },
    });
  library.addCell('TOP').add({ kind: 'placement', cell: 'BALLAST', origin: { x: 0, y: 0 } });
  await saveLayout(library, original);
  const totals = { edits: 0, fromJournal: 0, saved: 0 };
  for (let round = 0; round < rounds; round++) {
    const env = { XDG_STATE_HOME: join(folder, `state${round}`), XDG_CONFIG_HOME: folder };
    copyFileSync(original, file);
    const { shown, savedAfter } = await editUntilKilled(env);
    const inFile = await editsIn(file);
    assert.ok(savedAfter.has(inFile), `round ${round}: the file holds ${inFile} edits, which no save had`);
    const { status, stderr } = spawnSync(process.execPath, [PROGRAM, 'recover', file, '-o', recovered], {
      env,
      encoding: 'utf8',
    });
    const safe = status === 0 ? await editsIn(recovered) : inFile;
    assert.ok(safe >= shown, `round ${round}: ${shown} edits were shown, ${safe} are left. ${stderr}`);
    totals.edits += shown;
    totals.saved += inFile;
    totals.fromJournal += safe - inFile;
  }
  console.log(
    `${rounds} kills survived: ${totals.edits} edits shown as done, ${totals.saved} found in the file, ${totals.fromJournal} in the journal`,
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
