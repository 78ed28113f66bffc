import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { KeyDispatcher } from '../../src/commands/key-dispatcher.js';
import { Session } from '../../src/commands/session.js';
import { COMMAND_TABLE } from '../../src/commands/table.js';
import { Prompt } from '../../src/editor/dialogs/prompt.js';
import { Document } from '../../src/editor/document.js';
import { type Task, wait } from '../../src/foundation/task.js';
import { box, enterWorkspace, smallChip } from '../editor/workspace.js';

beforeEach(() => {
  enterWorkspace();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
});
afterEach(() => void vi.useRealTimers());

/** With a job that has made an edit, and goes on until `finish`. */
function working(readsLayout = false) {
  const session = new Session(COMMAND_TABLE);
  const { editor } = session;
  const keys = new KeyDispatcher(session, () => undefined);
  const quit = vi.fn();
  session.host = { quit, suspend: vi.fn(), redraw: vi.fn() };
  session.useKeymap('default');
  editor.replaceDocument(new Document(smallChip()));
  let release = (): void => undefined;
  function* work(): Task<void> {
    editor.library.mainCell()!.add(box(0, 0, 1, 1));
    yield* wait(new Promise<void>((resolve) => (release = resolve)));
  }
  void keys.start(work(), { readsLayout });
  return {
    editor,
    keys,
    quit,
    press: (...names: string[]) =>
      names.forEach((name) => keys.press({ name, text: name.length > 1 ? undefined : name })),
    becomeSlow: () => vi.advanceTimersByTime(1000),
    finish: () => (release(), keys.settled()),
  };
}

it('holds keys back until the work before them is done', async () => {
  const { editor, keys, press, finish } = working();
  press('Esc', 'u');
  expect([editor.document.dirty, keys.progress]).toEqual([true, undefined]);
  await finish();
  expect(editor.log.lines.at(-1)?.text).toMatch(/^undo/);
});

it.each(['Esc', 'Ctrl+C'])('stops slow work on %s, takes it back and drops the waiting keys', async (key) => {
  const { editor, keys, press, becomeSlow, finish } = working();
  becomeSlow();
  expect(keys.progress).toEqual({ label: 'working' });
  press('z', 'b', key);
  await finish();
  expect([editor.document.dirty, editor.dialogs.top, keys.progress]).toEqual([false, undefined, undefined]);
  expect(editor.log.lines.at(-1)?.text).toContain('stopped');
});

it('takes an early Ctrl+C as a stop if the work turns out slow, and else as a key', async () => {
  const [slow, quick] = [working(), working()];
  for (const { press } of [slow, quick]) press('Ctrl+C');
  await quick.finish();
  slow.becomeSlow();
  await slow.finish();
  expect(slow.editor.document.dirty).toBe(false);
  expect(quick.editor.dialogs.top).toHaveProperty('question', expect.stringContaining('Save the changes'));
});

it('lets the view move during slow work', async () => {
  const { editor, press, becomeSlow, finish } = working();
  const { unitsPerDot } = editor.camera.view;
  becomeSlow();
  press('z');
  expect(editor.camera.view.unitsPerDot).toBe(unitsPerDot / 2);
  await finish();
  expect(editor.document.dirty).toBe(true);
});

it.each([
  ['waits for a slow save or edit', false],
  ['cuts slow reading short', true],
])('q %s', async (_, readsLayout) => {
  const { editor, quit, press, becomeSlow, finish } = working(readsLayout);
  becomeSlow();
  press('q');
  await finish();
  expect([editor.document.dirty, quit.mock.calls.length]).toEqual(readsLayout ? [false, 1] : [true, 0]);
});

it('reports a fault within a dialog and goes on', async () => {
  const { editor, keys, press, finish } = working();
  await finish();
  void keys.start(editor.dialogs.ask(new Prompt({ label: 'x', parse: (text) => JSON.parse(text) })));
  press('Enter', 'Esc');
  await keys.settled();
  expect(editor.log.lines.at(-1)?.text).toContain('internal error');
  expect(keys.isIdle).toBe(true);
});
