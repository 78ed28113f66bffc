import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BLANK, DEFAULT_COLOR, Grid, INVERSE, PALETTE_COLOR, WIDE_TAIL } from '../../src/render/grid.js';
import { adaptGrid } from '../../src/terminal/adapt-grid.js';
import type { Capabilities } from '../../src/terminal/capabilities.js';
import { Compositor } from '../../src/terminal/compositor.js';
import { glyphWidth } from '../../src/terminal/glyph-width.js';
import { gridToText } from '../../src/terminal/grid-to-text.js';
import { parseFrame } from '../../src/terminal/parse-frame.js';
import { ANY_COLOR } from '../../src/terminal/style-codes.js';
import { Emulator, XTERM } from './emulator.js';

const COLUMNS = 24;
const ROWS = 7;
const color = fc.constantFrom(DEFAULT_COLOR, DEFAULT_COLOR, 0x102030, 0xff0000, 0xe08010, PALETTE_COLOR + 12);
const stroke = fc.record({
  at: fc.nat(COLUMNS * ROWS - 1),
  count: fc.integer({ min: 1, max: 40 }),
  stride: fc.constantFrom(1, 1, 2, 3, COLUMNS),
  glyph: fc.constantFrom(...'   a─⣿⠁\u2800▀é漢漢字\x1b\u0301'),
  foreground: color,
  background: color,
  attributes: fc.oneof(fc.constant(0), fc.constant(0), fc.nat(15)),
});
const capabilities: fc.Arbitrary<Capabilities> = fc.record({
  colors: fc.constantFrom('truecolor', '256', '16', 'none'),
  unicode: fc.constantFrom(true, true, false),
  braille: fc.boolean(),
  lightBackground: fc.boolean(),
  erase: fc.boolean(),
  eraseInColor: fc.boolean(),
  repeat: fc.boolean(),
  verticalTab: fc.boolean(),
  queries: fc.constant('status'),
});

function cell(glyph: string, foreground: number, background: number, changes: Partial<Capabilities>): string {
  const grid = new Grid(1, 1);
  grid.set(0, glyph.charCodeAt(0), foreground, background);
  return gridToText(grid, { ...XTERM, ...changes })
    .replace('\x1b[m', '')
    .trimEnd();
}

describe('Compositor', () => {
  it('shows any sequence of grids', async () => {
    const frames = fc.array(fc.array(stroke, { maxLength: 12 }), { minLength: 2, maxLength: 5 });
    const property = fc.asyncProperty(capabilities, frames, async (capabilities, frames) => {
      const emulator = new Emulator(COLUMNS, ROWS);
      await emulator.write('left over\x1b[?7l');
      const compositor = new Compositor(capabilities);
      const grid = new Grid(COLUMNS, ROWS);
      for (const strokes of frames) {
        for (const { at, count, stride, glyph, foreground, background, attributes } of strokes) {
          for (let step = 0; step < count; step++) {
            grid.set(at + step * stride, glyph.charCodeAt(0), foreground, background, attributes);
            if (glyph > '\u4000') grid.set(at + step * stride + 1, WIDE_TAIL, foreground, background, attributes);
          }
        }
        const text = compositor.update(grid);
        if (!capabilities.unicode) expect(Buffer.byteLength(text)).toBe(text.length);
        await emulator.write(text);
        const expected = adaptGrid(grid, capabilities, glyphWidth);
        const actual = emulator.grid();
        expected.foregrounds.forEach((ink, at) => {
          if (ink === ANY_COLOR) actual.foregrounds[at] = ANY_COLOR;
        });
        expect(actual).toEqual(expected);
        expect(compositor.update(grid)).toBe('');
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('sends each colour of a picture once', () => {
    const grid = new Grid(60, 20);
    grid.glyphs.forEach((_, at) => grid.set(at, 0x2801 + (at % 200), 0x804001 + (at % 7), 0x101020));
    expect(new Compositor(XTERM).update(grid).match(/[34]8;2;/g)).toHaveLength(8);
  });

  it('sends only what changed, until invalidated', () => {
    const compositor = new Compositor(XTERM);
    compositor.update(parseFrame('x 1.25\ny 3', 20, 2));
    const next = parseFrame('x 1.75\ny 3', 20, 2);
    expect(compositor.update(next)).toBe('\x1b[1;5H7');
    compositor.invalidate();
    expect(compositor.update(next)).toContain('\x1b[2J');
  });
});

describe('fallbacks', () => {
  it('uses the short code for a colour of the cube or grey ramp', () => {
    expect(cell('a', 0x5f87ff, 0x121212, {})).toBe('\x1b[38;5;69;48;5;233ma');
    expect(cell('a', 0x5f87fe, DEFAULT_COLOR, {})).toBe('\x1b[38;2;95;135;254ma');
  });

  it('keeps the hue and drops a faint tint in 16 colours', () => {
    expect(cell('a', 0x000070, 0x301010, { colors: '16' })).toBe('\x1b[34ma');
    expect(cell('a', 0xff2020, 0xffe0e0, { colors: '16', lightBackground: true })).toBe('\x1b[31ma');
  });

  it('never merges text with its background', () => {
    const rgb = fc.nat(0xffffff);
    const property = fc.property(rgb, fc.nat(15), fc.constantFrom('16', '256'), (paper, nudge, colors) => {
      const grid = new Grid(1, 1);
      grid.set(0, 0x61, paper ^ (nudge + 1), paper);
      const adapted = adaptGrid(grid, { ...XTERM, colors });
      expect(adapted.foregrounds[0]).not.toBe(adapted.backgrounds[0]);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('keeps half blocks and highlights without colour', () => {
    expect(cell('▀', 0x101010, 0xff0000, { colors: 'none' })).toBe('▄');
    const grid = new Grid(1, 1);
    grid.set(0, BLANK, DEFAULT_COLOR, PALETTE_COLOR + 4);
    expect(adaptGrid(grid, { ...XTERM, colors: 'none' }).attributes[0]).toBe(INVERSE);
  });

  it('prints full-width 7-bit lines', () => {
    const grid = parseFrame('\x1b[1;31m┌─µé漢\n│', 7, 2);
    expect(gridToText(grid, { ...XTERM, colors: 'none', unicode: false })).toBe('+-ue?? \n|      \n');
  });
});
