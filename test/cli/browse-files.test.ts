import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { processStart } from '../../src/editor/journal-folder.js';
import { packagePath } from '../../src/foundation/package-path.js';
import {
  box,
  contentOf,
  contentOfFile,
  disownJournals,
  enterWorkspace,
  journalPaths,
  smallChip,
  writeChip,
} from '../editor/workspace.js';
import { Screen } from './browse-harness.js';

const ADD_BOX = 'b1,4[Enter]3,6[Enter]';

function chipWith(...elements: ReturnType<typeof box>[]) {
  const library = smallChip();
  for (const element of elements) library.mainCell()!.add(element);
  return library;
}
const EDITED = contentOf(chipWith(box(1, 4, 3, 6)));
const rewriteChip = () => writeChip('chip.gds', chipWith(box(0, 4, 1, 5, 9)));

beforeEach(async () => {
  enterWorkspace();
  await writeChip();
});

describe('leaving and saving', () => {
  it.each([
    ['qy', EDITED],
    ['[Ctrl+S]q', EDITED],
    [':wq[Enter]', EDITED],
    ['q[Esc]:w[Enter]:q[Enter]', EDITED],
    ['qn', contentOf(smallChip())],
    [':q![Enter]', contentOf(smallChip())],
  ])('with %s', async (keys, expected) => {
    const screen = await Screen.open();
    await screen.type(ADD_BOX + keys);
    expect(await screen.ended).toBe('quit');
    expect(await contentOfFile('chip.gds')).toEqual(expected);
    expect(journalPaths()).toEqual([]);
  });

  it('asks before overwriting a file that changed, or another file', async () => {
    const screen = await Screen.open();
    await rewriteChip();
    const theirs = readFileSync('chip.gds');
    expect(await screen.type(`${ADD_BOX}:wq[Enter]`)).toContain('has changed on disk since it was read. Overwrite it?');
    await screen.type('n');
    expect(readFileSync('chip.gds')).toEqual(theirs);
    await screen.type('[Ctrl+S]y');
    expect(await contentOfFile('chip.gds')).toEqual(EDITED);
    expect(await screen.command(`w ${await writeChip('other.gds')}`)).toContain('other.gds exists already');
  });

  it('stays, with the edits, if saving fails', async () => {
    const screen = await Screen.open();
    expect(await screen.type(`${ADD_BOX}:wq nowhere/chip.gds[Enter]`)).toContain('no such file or directory');
    expect(screen.title).toContain('chip.gds*');
    expect(contentOf(screen.editor.library)).toEqual(EDITED);
  });

  it('asks for a name instead of overwriting the sample, and journals its edits', async () => {
    const file = packagePath('samples', 'chip.gds');
    const first = await Screen.open({ file });
    await first.type(ADD_BOX);
    await first.hangUp();
    disownJournals();
    const screen = await Screen.open({ file });
    expect(await screen.type('y')).toContain('recovered 1 edit');
    expect(await screen.type('[Ctrl+S]')).toContain('save as');
    expect(await screen.type('[Enter]')).toContain('saved my-chip.gds');
    expect(await screen.type('u[Ctrl+S]')).toContain('saved my-chip.gds');
    expect(readFileSync('my-chip.gds').equals(readFileSync(file))).toBe(true);
  });

  it('moves the edits over when a large file was rewritten in place', async () => {
    appendFileSync('chip.gds', Buffer.alloc(17 << 20));
    const screen = await Screen.open();
    await screen.type(ADD_BOX);
    writeFileSync('chip.gds', readFileSync(await writeChip('theirs.gds', chipWith(box(0, 4, 1, 5, 9)))));
    expect(await screen.type('qyy')).toContain('Read it again and apply your edits to it?');
    expect(await screen.type('y')).toContain('recovered 1 edit; not saved yet');
    await screen.type('[Ctrl+S]q');
    expect(await contentOfFile('chip.gds')).toEqual(contentOf(chipWith(box(0, 4, 1, 5, 9), box(1, 4, 3, 6))));
    expect(journalPaths()).toEqual([]);
  });

  it('marks a file that is gone, and edits that have no journal, until they are saved', async () => {
    writeFileSync('state', '');
    const screen = await Screen.open();
    await screen.type(ADD_BOX);
    rmSync('chip.gds');
    await screen.type('l');
    await vi.waitFor(() => expect(screen.title).toContain('deleted on disk, no journal'), { timeout: 30_000 });
    await screen.type('[Ctrl+S]');
    expect(screen.title).not.toMatch(/disk|journal/);
  });

  it('goes on in the format that it saved to', async () => {
    const screen = await Screen.open();
    await screen.type(`:w copy.oas[Enter]${ADD_BOX}[Ctrl+S]`);
    expect(screen.title).toContain('copy.oas ');
    expect(await contentOfFile('copy.oas')).toEqual(EDITED);
  });
});

it('says why the picture is ASCII where SSH has dropped the locale', async () => {
  const screen = await Screen.open({ env: { TERM: 'xterm-256color' } });
  expect(screen.words).toContain('the locale is not UTF-8');
});

describe('a name that does not exist', () => {
  it('starts a layout whose first cell is no edit', async () => {
    const screen = await Screen.open({ file: 'new.gds' });
    expect(screen.words).toContain('new.gds does not exist. Start a new layout?');
    expect(await screen.type('yu')).toContain('nothing to undo');
    expect(screen.title).toMatch(/new.gds +TOP/);
    expect(screen.lastLine).toContain('b box');
    await screen.type(`Cvia[Enter]${ADD_BOX}oTOP[Enter]I[Enter][Enter]:wq[Enter]`);
    expect((await contentOfFile('new.gds')).cells).toEqual({
      TOP: [expect.stringContaining('"cell":"via"')],
      via: [expect.stringContaining('"x":3000')],
    });
  });

  it.each(['n', 'yq'])('leaves nothing behind after %s', async (keys) => {
    const screen = await Screen.open({ file: 'new.gds' });
    await screen.type(keys);
    expect(await screen.ended).toBe('quit');
    expect([existsSync('new.gds'), journalPaths()]).toEqual([false, []]);
  });
});

describe('after a hang-up', () => {
  async function loseConnection(keys = ADD_BOX, file = 'chip.gds', owner?: object) {
    const screen = await Screen.open({ file });
    await screen.type(keys);
    const content = contentOf(screen.editor.library);
    await screen.hangUp();
    disownJournals(owner);
    return content;
  }

  it('offers the edits back, and keeps them through a second hang-up', async () => {
    await loseConnection();
    await loseConnection('y');
    expect(journalPaths()).toHaveLength(1);
    const screen = await Screen.open();
    expect(screen.words).toMatch(/1 unsaved edit from .* was left behind. Recover\?/);
    expect(await screen.type('y')).toContain('recovered 1 edit');
    await screen.command('wq');
    expect([await contentOfFile('chip.gds'), journalPaths()]).toEqual([EDITED, []]);
  });

  it.each([
    ['n', 1],
    ['[Esc]', 1],
    [':addbox({0,0},{1,1})[Enter][Esc]', 1],
    ['dy', 0],
  ])('answered with %s leaves %i journal', async (keys, left) => {
    await loseConnection();
    const screen = await Screen.open();
    await screen.type(`${keys}q`);
    await screen.ended;
    expect(journalPaths()).toHaveLength(left);
  });

  it('says that the file has changed, and keeps a journal that did not all fit', async () => {
    await loseConnection(`${ADD_BOX}f x`);
    const changed = smallChip();
    changed.mainCell()!.remove(1);
    await writeChip('chip.gds', changed);
    const screen = await Screen.open();
    expect(screen.words).toContain('but the file has changed since');
    expect(await screen.type('y')).toContain('the box to remove is not in cell "TOP"');
    expect(contentOf(screen.editor.library).cells.TOP).toHaveLength(EDITED.cells.TOP.length - 1);
    expect(journalPaths()).toHaveLength(2);
  });

  it('says that a torn edit is left out', async () => {
    await loseConnection();
    appendFileSync(journalPaths()[0], '["add","TOP",{"ki');
    const screen = await Screen.open();
    expect(await screen.type('y')).toContain('not written whole');
    expect(contentOf(screen.editor.library)).toEqual(EDITED);
  });

  it.each([
    ['a new layout', 'new.gds', `y${ADD_BOX}`],
    ['a new design named like a file', 'chip.gds', `:newdesign("chip"); newcell("A")[Enter]${ADD_BOX}`],
    ['edits through a layer map', 'chip.gds', ':setgdslaymap({{7,"2;0"}})[Enter]:e![Enter] x'],
  ])('recovers %s', async (_, file, keys) => {
    const lost = await loseConnection(keys, file);
    const screen = await Screen.open({ file });
    expect(await screen.type('y')).toContain('recovered');
    expect(contentOf(screen.editor.library)).toEqual(lost);
  });

  it("removes another machine's journal only when told to", async () => {
    await loseConnection(ADD_BOX, 'chip.gds', { host: 'elsewhere' });
    const screen = await Screen.open();
    expect(screen.words).toContain('on elsewhere, where Reticle may still be running');
    await screen.type('y:e![Enter]dy:q[Enter]');
    await screen.ended;
    expect(journalPaths()).toEqual([]);
  });

  it('warns of a Reticle that still runs, and leaves its journal alone', async () => {
    await loseConnection(ADD_BOX, 'chip.gds', { pid: process.ppid, processStart: processStart(process.ppid) });
    const theirs = journalPaths().map((path) => readFileSync(path));
    const screen = await Screen.open();
    expect(screen.words).toContain(`another Reticle (process ${process.ppid}) has this file open`);
    await screen.type(`${ADD_BOX}:wq[Enter]`);
    await screen.ended;
    expect(journalPaths().map((path) => readFileSync(path))).toEqual(theirs);
  });
});

describe('review', () => {
  it('finds labels and flies from hit to hit', async () => {
    const screen = await Screen.open();
    expect(await screen.type('/clk[Enter]')).toContain('1/2 Labels: clk on 1/0 at 15,7 in TOP');
    expect(await screen.type('n')).toContain('2/2 Labels: clk_in on 2/0 at 1,1 in TOP > inv');
    expect(screen.status).toContain('x 1.000  y 1.000');
    expect(await screen.type('[Tab]')).toContain('2 hits: clk');
    expect(await screen.command('find("nonesuch")')).toContain('matches "nonesuch"');
    expect(screen.editor.focus).toBe('view');
  });

  it('walks markers', async () => {
    writeFileSync('drc.db', 'TOP 1000\nM1.width\n1 1 1 Jan 1\ntoo narrow\np 1 4\n0 0\n2000 0\n2000 1000\n0 1000\n');
    const screen = await Screen.open({ markers: 'drc.db' });
    expect(screen.words).toContain('drc.db: 1 marker in 1 rule');
    expect(await screen.type('n')).toContain('1/1 M1.width: 0,0 to 2,1 too narrow');
  });

  it('walks differences', async () => {
    const screen = await Screen.open({ diff: await writeChip('new.gds', chipWith(box(1, 4, 3, 6))) });
    expect(screen.words).toContain('green only in new.gds');
    expect(await screen.type('n')).toContain('Geometry: at 2,5: 1/0 -0 +4 um2');
  });

  it('watches: waits out half a file, keeps the view, and never drops edits', async () => {
    const screen = await Screen.open({ watch: true });
    const shows = (text: string) => vi.waitFor(() => expect(screen.words).toContain(text), { timeout: 30_000 });
    await screen.type('g2,2[Enter]e/clk[Enter]z:hidelayer(3,true)[Enter]');
    const { center, unitsPerDot } = screen.editor.camera.view;
    writeFileSync('chip.gds', readFileSync('chip.gds').subarray(0, 200));
    await shows('waiting for a whole file');
    await rewriteChip();
    await shows('reloaded chip.gds');
    expect(screen.title).toContain('TOP > inv');
    expect(screen.editor.camera.view).toMatchObject({ center, unitsPerDot });
    expect(screen.editor.layers.entry({ layer: 3, datatype: 0 }).hidden).toBe(true);
    expect(await screen.type('n')).toContain('1/1 Labels: clk_in');
    await screen.type(ADD_BOX);
    await writeChip();
    await shows('but you have unsaved edits');
    expect(screen.title).toContain('chip.gds*');
  });
});
