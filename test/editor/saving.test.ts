import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { beforeEach, expect, it } from 'vitest';
import { Document } from '../../src/editor/document.js';
import { NO_LAYER_MAPS } from '../../src/editor/layer-maps.js';
import { readLayout } from '../../src/formats/layout-file.js';
import { runTask } from '../../src/foundation/task.js';
import { openJournalled, replayed } from './journalled.js';
import { contentOf, contentOfFile, enterWorkspace, journalPaths, writeChip } from './workspace.js';

const ADD_BOX = 'addbox({1,4},{3,6},1)';

beforeEach(async () => {
  enterWorkspace();
  await writeChip();
});

it.each(['chip.gds', 'chip.gds.gz', 'chip.oas', 'chip.cif'])('saves %s twice, with edits between', async (path) => {
  const { editor, run } = await openJournalled(await writeChip(path));
  for (const line of [ADD_BOX, 'select({10,5}); delete()', 'opencell("via"); addbox({0,0},{2,2},4)']) {
    await run(line);
    expect(editor.document.dirty).toBe(true);
    await run('save(); save()');
    expect(editor.document.dirty).toBe(false);
    expect(await contentOfFile(path)).toEqual(contentOf(editor.library));
  }
});

it('undoes past a save, back to the first bytes', async () => {
  const original = readFileSync('chip.gds');
  const { editor, run } = await openJournalled('chip.gds');
  for (const line of [ADD_BOX, 'save()', 'undo()']) await run(line);
  expect(editor.document.dirty).toBe(true);
  await run('redo()');
  expect(editor.document.dirty).toBe(false);
  await run('undo(); save()');
  expect(readFileSync('chip.gds')).toEqual(original);
});

it('writes through a symlink and keeps the mode', async () => {
  symlinkSync('chip.gds', 'link.gds');
  chmodSync('chip.gds', 0o640);
  const { editor, run } = await openJournalled('link.gds');
  await run(`${ADD_BOX}; save()`);
  expect(lstatSync('link.gds').isSymbolicLink()).toBe(true);
  expect(statSync('chip.gds').mode & 0o777).toBe(0o640);
  expect(await contentOfFile('chip.gds')).toEqual(contentOf(editor.library));
});

it('notices that the file was replaced, and writes one that was deleted', async () => {
  const { editor, run } = await openJournalled('chip.gds');
  await run(ADD_BOX);
  renameSync(await writeChip('other.oas'), 'chip.gds');
  await expect(run('save()')).rejects.toThrow('cancelled');
  rmSync('chip.gds');
  await run('save()');
  expect(await contentOfFile('chip.gds')).toEqual(contentOf(editor.library));
});

it('keeps the file, the edits and their journal when a save fails or is stopped', async () => {
  const original = readFileSync('chip.gds');
  const { editor, run } = await openJournalled('chip.gds');
  await run(ADD_BOX);
  const edited = contentOf(editor.library);
  mkdirSync('folder.gds');
  const save = (path: string, signal?: AbortSignal) => runTask(editor.document.save(path, NO_LAYER_MAPS), { signal });
  await expect(save('folder.gds')).rejects.toThrow(/^folder.gds: .*folder/);
  await expect(save('chip.txt')).rejects.toThrow('must end in .gds');
  await expect(save('chip.gds', AbortSignal.abort())).rejects.toThrow('cancelled');
  expect(editor.document).toMatchObject({ dirty: true, path: 'chip.gds' });
  expect(readFileSync('chip.gds')).toEqual(original);
  expect(readdirSync('.').sort()).toEqual(['chip.gds', 'folder.gds', 'state']);
  expect(contentOf(await replayed(journalPaths()[0]))).toEqual(edited);
});

it('keeps to the format of its file, whatever it was read from or the suffix says', async () => {
  renameSync(await writeChip('chip.oas'), 'misnamed.gds');
  const document = await runTask(Document.open('misnamed.gds', NO_LAYER_MAPS));
  const formats = [];
  for (const path of ['misnamed.gds', 'copy.cif', 'copy.cif']) {
    await runTask(document.save(path, NO_LAYER_MAPS));
    formats.push((await runTask(readLayout(path))).format);
  }
  expect(formats).toEqual(['oasis', 'cif', 'cif']);
});
