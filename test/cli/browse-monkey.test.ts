import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { enterWorkspace, writeChip } from '../editor/workspace.js';
import { FUZZ_RUNS } from '../formats/fuzz-layout.js';
import { keysOf, Screen } from './browse-harness.js';

const KEYS_PER_ROUND = 500;
const ROUNDS = Math.ceil(FUZZ_RUNS / 200);

const NAMED = ['Up', 'Down', 'Left', 'Right', 'Tab', 'Shift+Tab', 'Backspace', 'Delete', 'Home', 'End', 'PageUp']
  .concat(['PageDown', 'Shift+Left', 'Alt+k', 'F2', 'F4', 'Ctrl+A', 'Ctrl+C', 'Ctrl+F', 'Ctrl+L', 'Ctrl+N'])
  .concat(['Ctrl+R', 'Ctrl+S', 'Ctrl+U', 'Ctrl+W', 'Ctrl+Z'])
  .map((name) => `[${name}]`);
/** Without "/", "~" and "$", no file name can lead out of the current folder. */
const CHARACTERS = [...Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at)), '回', 'é'].filter(
  (character) => !'/~$'.includes(character),
);
/** Single keys would rarely finish a command. */
const PHRASES = ['[Enter]', '[Enter]', '[Esc]', '[Esc][Esc]', ' ', 'f', '3,4[Enter]', '@2,-1[Enter]', 'llk[Enter]']
  .concat([
    '9e9,1[Enter]',
    '2e6,-2e6[Enter]',
    'zzzzzzzz',
    'ZZZZZZZZZZZZZZZZ',
    '[Ctrl+A]',
    'g16,0.5[Enter]',
    '1e999',
    '0[Enter]',
  ])
  .concat([':merge[Enter]', ':ungroup[Enter]', ':group("g")[Enter]', ':resize(0.3)[Enter]', ':find("*")[Enter]'])
  .concat([':flatten[Enter]', ':renamecell("inv","x")[Enter]', ':removecell("TOP")[Enter]', ':boxcut[Enter]']);

const phrase = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...CHARACTERS) },
  { weight: 2, arbitrary: fc.constantFrom(...'bpwtIASmcrxPEeuvV.') },
  { weight: 2, arbitrary: fc.constantFrom(...NAMED) },
  { weight: 5, arbitrary: fc.constantFrom(...PHRASES) },
);
const action = fc.oneof(
  { weight: 30, arbitrary: fc.array(phrase, { minLength: 1, maxLength: 4 }).map((burst) => burst.flatMap(keysOf)) },
  fc.constant('filter' as const),
  fc.record({ columns: fc.integer({ min: 2, max: 150 }), rows: fc.integer({ min: 1, max: 40 }) }),
);

it.each(Array.from({ length: ROUNDS }, (_, round) => round + 1))(
  'survives random keys and resizes: %i',
  async (seed) => {
    enterWorkspace();
    const original = readFileSync(await writeChip());
    const screen = await Screen.open({ keymap: seed % 4 === 2 ? 'virtuoso' : 'default' });
    const { editor, browser } = screen;
    const { document } = editor;
    browser.session.host!.quit = vi.fn();
    let pressed = 0;
    for (const next of fc.sample(fc.noBias(action), { seed, numRuns: KEYS_PER_ROUND })) {
      if (pressed >= KEYS_PER_ROUND) break;
      if (typeof next === 'object' && 'rows' in next) await screen.resize(next.columns, next.rows);
      else {
        const keys = next !== 'filter' ? next : editor.dialogs.top ? [] : ['/'];
        pressed += keys.length;
        screen.send(keys.join(''));
        await screen.settle();
      }
    }
    expect(screen.isRunning).toBe(true);
    expect(editor.log.lines.filter(({ text }) => text.includes('internal error'))).toEqual([]);
    await screen.type('[Esc]'.repeat(5));
    while (document.history.undo());
    await browser.keys.start(document.save('undone.gds', editor.layers.maps));
    expect(readFileSync('undone.gds')).toEqual(original);
  },
);
