import { writeFileSync } from 'node:fs';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Library } from '../../src/layout/library.js';
import { at, box, enterWorkspace, onLayer, smallChip, writeChip } from '../editor/workspace.js';
import { Screen, XTERM_ENV } from './browse-harness.js';

const BRAILLE = /[\u2801-\u28ff]/;

beforeEach(async () => {
  enterWorkspace();
  await writeChip();
});

describe('the screen', () => {
  it.each(['', 'true'])('shows the layout, and leaves the terminal as it was, with CI="%s"', async (ci) => {
    vi.stubEnv('CI', ci);
    const screen = await Screen.open({ size: [160, 48], env: { ...XTERM_ENV, CI: ci } });
    expect(screen.title).toMatch(/^ chip.gds +TOP +depth all/);
    expect(screen.text).toMatch(BRAILLE);
    expect(screen.words).toMatch(/Cells .*Layers .*▾ TOP .*inv .*via ×3 .*clk/);
    expect(screen.status).toMatch(/x 10.000 {2}y 5.000 um .* step 0.005 +├─+┤ \d+ um/);
    expect(screen.lastLine).toContain('? help  hjkl move');
    await screen.type('q');
    expect(await screen.ended).toBe('quit');
    expect(screen.emulator.terminal.buffer.active.type).toBe('normal');
  });

  it('writes nothing while idle or for a key without effect, and little for a cursor move', async () => {
    const screen = await Screen.open({ size: [160, 48] });
    screen.written = '';
    await screen.settle();
    await screen.type('[F9]');
    expect(screen.written).toBe('');
    await screen.type('l');
    expect(screen.written.length).toBeGreaterThan(0);
    expect(screen.written.length).toBeLessThan(600);
  });

  it('is after resizes what it would have been at that size', async () => {
    const [screen, fresh] = [await Screen.open({ size: [160, 48] }), await Screen.open({ size: [40, 10] })];
    await screen.resize(20, 5);
    expect(screen.words).toContain('needs a window of at least 30x8');
    await screen.resize(40, 10);
    expect(screen.lines).toEqual(fresh.lines);
  });

  it('folds the panels away on a narrow screen and on a key', async () => {
    const screen = await Screen.open();
    expect(screen.words).not.toMatch(/Cells|Layers/);
    expect(await screen.type('[Tab]')).toContain('Cells');
    expect(await screen.type('\\')).toMatch(/Cells.*Layers/);
    expect(await screen.type('\\')).not.toMatch(/Cells|Layers/);
  });

  it('keeps the way out in sight on a small screen', async () => {
    const screen = await Screen.open({ size: [40, 10] });
    for (const key of '?SIi') {
      await screen.type(key);
      expect(screen.lastLine).toContain('Esc');
      await screen.type('[Esc]');
    }
    expect(await screen.type('S')).toContain('1-3 of 7');
  });

  it('restores the terminal and says why if the file cannot be opened', async () => {
    writeFileSync('bad.gds', 'not a layout');
    const screen = await Screen.open({ file: 'bad.gds' });
    await expect(screen.ended).rejects.toThrow(/^bad.gds: /);
    expect(screen.emulator.terminal.buffer.active.type).toBe('normal');
  });
});

describe('names from a file', () => {
  it('are shown also where OASIS gives them only at its end', async () => {
    const library = smallChip();
    for (let width = 1; width <= 20; width++) for (const top of [8, 9]) library.mainCell()!.add(box(0, 7, width, top));
    const screen = await Screen.open({ file: await writeChip('chip.oas', library) });
    expect(await screen.type('/clk_in[Enter]')).toContain('1/1 Labels: clk_in');
  });

  async function openNamed(name: string, options = {}): Promise<Screen> {
    const library = smallChip();
    library.renameCell('inv', `${name}c`);
    library.renameCell('TOP', `${name}t`);
    const properties = [{ attribute: 1, value: name }];
    library.mainCell()!.add({ kind: 'text', layer: onLayer(1), text: name, origin: at(10, 5), properties });
    return Screen.open({ file: await writeChip(`${name}.gds`, library), size: [120, 30], ...options });
  }
  const TOUR = ['i', '[Esc][Space]', 'P', '[Esc]I', '[Enter]', '[Esc]A[Enter]', '[Esc]o', '[Esc]/*[Enter]', 'n'].concat(
    ['[Tab][Tab]j', '[Tab]', '[Esc]:opencell("[Tab]', '[Tab]', '[Esc]!', '[Esc]', 'x', 'q'],
  );

  it('never reach the terminal as escape codes', async () => {
    const screen = await openNamed('\x1b]0;x\x07\x9b\u202e');
    for (const keys of TOUR) await screen.type(keys);
    for (const code of ['\x1b]0', '\x07\x9b', '\x9b', '\u202e']) expect(screen.written).not.toContain(code);
    expect(screen.title).toContain('\\x1b]0;x\\x07');
  });

  it.each([{ mode: 'ascii' }, { env: { TERM: 'vt100', LANG: 'C' } }])('are 7-bit with %j', async (options) => {
    const screen = await openNamed('回路é', options);
    for (const keys of [...TOUR, '[Esc]?']) await screen.type(keys);
    expect(screen.written).toMatch(/^\p{ASCII}+$/u);
    expect(screen.words).toContain('Help');
  });

  it('keep borders in line when their characters are wide', async () => {
    const screen = await openNamed('回路図'.repeat(9));
    await screen.type('o');
    const { glyphs, columns } = screen.emulator.grid();
    const columnsOf = (row: number, glyph: string): number[] =>
      [...glyphs.subarray(row * columns, (row + 1) * columns)].flatMap((code, column) =>
        code === glyph.codePointAt(0) ? column : [],
      );
    expect(screen.lines[4]).toContain('回路図');
    for (const row of [3, 4, 5]) expect(columnsOf(row, '│')).toEqual(columnsOf(2, '│'));
  });
});

describe('moving about', () => {
  it('goes to a point, steps, zooms and fits', async () => {
    const screen = await Screen.open();
    const fitted = screen.text;
    await screen.type('g1.5,200nm[Enter][Alt+l]');
    expect(screen.status).toContain('x 1.505  y 0.200');
    await screen.type('zzzzz');
    expect(screen.status).toMatch(/┤ \d+ nm/);
    await screen.type('f');
    expect(screen.text).toBe(fitted);
    await screen.type('<');
    expect(screen.title).toContain('depth 0');
  });

  it('enters a placement and comes back to the same view', async () => {
    const screen = await Screen.open();
    await screen.type('g2,2[Enter]z');
    const before = screen.text;
    await screen.type('e');
    expect(screen.title).toContain('TOP > inv');
    await screen.type('[Backspace]');
    expect(screen.text).toBe(before);
  });

  it('inspects through the hierarchy', async () => {
    const words = await (await Screen.open()).type('g3,2[Enter]i');
    expect(words).toMatch(/box on 2\/0 size 4 x 3 um.* area 12 um2, perimeter 14 um.* in TOP > inv \(0,0\)/);
  });

  it('measures between snapped points', async () => {
    const screen = await Screen.open();
    expect(await screen.type('g7.9,2.9[Enter]Rs[Enter]g12.1,7.1[Enter]s[Enter]')).toContain(
      'ruler: 5.657 um, dx 4, dy 4',
    );
  });
});

describe('the panels', () => {
  it('fold, filter and open cells, and list parents', async () => {
    const screen = await Screen.open();
    expect(await screen.type('[Tab]h')).not.toContain('inv');
    await screen.type('lG');
    expect(screen.status).toContain('via: 1 x 1 um, placed in 1 cell');
    expect(await screen.type('p')).toMatch(/via is placed in.*TOP/);
    expect(await screen.type('[Esc]/in')).not.toContain('via');
    await screen.type('[Enter]');
    expect(screen.title).toContain('inv');
  });

  it('mark a missing cell', async () => {
    const library = smallChip();
    library.mainCell()!.insert({ kind: 'placement', cell: 'gone', origin: at(0, 0) });
    const screen = await Screen.open({ file: await writeChip('gone.gds', library) });
    expect(await screen.type('[Tab]')).toContain('gone missing');
    expect(await screen.type('j[Enter]')).toContain('cell "gone" is missing from this file');
  });

  it('list 50,000 cells', async () => {
    const library = new Library();
    for (let number = 0; number < 50_000; number++) library.addCell(`c${number}`).add(box(0, 0, 1, 1));
    const screen = await Screen.open({ file: await writeChip('many.gds', library) });
    expect(await screen.type('[Tab]G')).toMatch(/50,000\/50,000 .*c49998 .*c49999 /);
    await screen.type('/c4321[Enter]');
    expect(screen.title).toMatch(/ c4321 /);
  });

  it('hide, lock and choose layers', async () => {
    const screen = await Screen.open();
    expect(await screen.type('[Shift+Tab]')).toMatch(/\* ■ 1\/0 3 .*■ 2\/0 3 .*■ 3\/0 3/);
    expect(await screen.type('j x')).toMatch(/hL· 2\/0/);
    expect(screen.status).toContain('2/0: 3 elements, hidden, locked');
    expect(screen.words).not.toContain('clk_in');
    expect(await screen.type('jf[Enter]o')).toMatch(/h · 1\/0 .*\* □ 3\/0/);
    expect(await screen.type('a')).not.toContain('·');
  });
});

describe('help and the command line', () => {
  it('scroll and filter the help', async () => {
    const screen = await Screen.open();
    expect(await screen.type('?')).toMatch(/1-19 of .* h j k l arrows Move the cursor/);
    expect(await screen.type(' ')).toContain('19-37 of');
    expect(await screen.type('/ruler[Enter]')).toMatch(/Viewport R Measure with a ruler .*Commands: View addruler/);
    expect(await screen.type('[Esc]')).toContain('Moving about');
    expect(await screen.type('[Esc]')).not.toContain('Help');
  });

  it('complete commands, cells and files, and show overloads', async () => {
    const screen = await Screen.open();
    expect(await screen.type(':openc[Tab]')).toContain('void opencell(string cell)');
    await screen.type('"i[Tab])[Enter]');
    expect(screen.title).toContain('inv');
    await screen.type(':e ch[Tab]');
    expect(screen.lastLine).toContain(':e chip.gds');
    await screen.type('[Esc]:[Up]');
    expect(screen.lastLine).toContain(':opencell("inv")');
  });

  it('list every overload of a call that fits none, and keep a log', async () => {
    const screen = await Screen.open();
    expect(await screen.command('addbox(1,2)')).toMatch(/no overload fits.*layout addbox\(\)/);
    await screen.command('6*7');
    expect(await screen.type('!')).toMatch(/:addbox\(1,2\) no overload fits.* :6\*7 42/);
  });

  it('follow the keymap in use', async () => {
    const screen = await Screen.open({ keymap: 'virtuoso' });
    expect(screen.lastLine).toContain('arrows move');
    await screen.type('r');
    expect(screen.lastLine).toContain('addbox: first corner');
    expect(await screen.type('[Esc]?/ruler')).toContain('k Measure with a ruler');
  });
});
