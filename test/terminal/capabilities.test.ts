import { expect, it, vi } from 'vitest';
import { PALETTE_COLOR } from '../../src/render/grid.js';
import { adaptGrid } from '../../src/terminal/adapt-grid.js';
import { detectCapabilities, unusableReason } from '../../src/terminal/capabilities.js';
import { parseFrame } from '../../src/terminal/parse-frame.js';
import { Probe } from '../../src/terminal/probe.js';
import { XTERM } from './emulator.js';

it.each([
  [{ TERM: 'xterm' }, { colors: '16', braille: true, repeat: false }],
  [
    { TERM: 'xterm-256color', LC_ALL: 'C' },
    { colors: '256', unicode: false },
  ],
  [{ TERM: 'xterm-kitty' }, { colors: 'truecolor', queries: 'kitty' }],
  [{ TERM: 'tmux-256color', KITTY_WINDOW_ID: '1' }, { queries: 'xterm' }],
  [
    { TERM: 'screen', COLORTERM: 'truecolor' },
    { colors: '256', eraseInColor: false, queries: 'status' },
  ],
  [{ TERM: 'linux' }, { colors: '16', unicode: true, braille: false }],
  [{ TERM: 'vt100' }, { colors: 'none', unicode: false, erase: false }],
  [
    { TERM: 'xterm', NO_COLOR: '1', COLORFGBG: '0;default;15' },
    { colors: 'none', lightBackground: true },
  ],
])('reads %j', (env, expected) => {
  expect(detectCapabilities({ LANG: 'en_US.utf8', ...env })).toMatchObject(expected);
});

it('says why a terminal is unusable', () => {
  expect(unusableReason({ TERM: 'dumb' })).toContain('TERM=dumb');
  expect(unusableReason({})).toContain('TERM is not set');
  expect(unusableReason({ TERM: 'vt100' })).toBeUndefined();
});

it.each(['linux', 'vt100', 'screen'])('asks %s nothing it might print', (TERM) => {
  const ask = vi.fn();
  new Probe(ask).start(detectCapabilities({ TERM }));
  expect(ask.mock.calls).toEqual([['']]);
});

it.each([
  [']11;rgb:ffff/8080/00', { background: 0xff8000 }],
  ['[?63;1;4;22c', { sixel: true }],
  ['[?4;6c', { sixel: false }],
  ['[?1;0;16S', { sixelColors: 16 }],
  ['_Gi=31;OK', { kitty: true }],
  ['[6;20;10t', { cellSize: { width: 10, height: 20 } }],
  ['[6;0;0t', {}],
  ['[2;4R', { repeat: true }],
  ['[2;2R', { repeat: false }],
])('understands the reply %s', (reply, report) => {
  const probe = new Probe(vi.fn());
  probe.receive(reply, 80, 24);
  expect(probe.report).toEqual(report);
});

it('measures the cells of a sixel terminal that does not tell their size', () => {
  const probe = new Probe(vi.fn());
  for (const reply of ['[?63;4c', '[?2;0;1000;390S', '[3;151R']) probe.receive(reply, 200, 30);
  expect(probe.report.cellSize).toEqual({ width: 6, height: 13 });
});

it.each(['16', '256'] as const)('swaps the theme colours that vanish on white, with %s colours', (colors) => {
  const grid = parseFrame('\x1b[36ma\x1b[33mb\x1b[31mc', 3, 1);
  const inks = (lightBackground: boolean) =>
    [...adaptGrid(grid, { ...XTERM, colors, lightBackground }).foregrounds].map((ink) => ink - PALETTE_COLOR);
  expect(inks(false)).toEqual([6, 3, 1]);
  expect(inks(true)).toEqual([4, 5, 1]);
});
