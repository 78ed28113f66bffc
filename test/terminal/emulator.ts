import xterm from '@xterm/headless';
import { BOLD, DEFAULT_COLOR, DIM, Grid, INVERSE, PALETTE_COLOR, UNDERLINE, WIDE_TAIL } from '../../src/render/grid.js';
import { detectCapabilities } from '../../src/terminal/capabilities.js';

export const XTERM = detectCapabilities({ TERM: 'xterm-256color', COLORTERM: 'truecolor', LANG: 'C.UTF-8' });

export class Emulator {
  readonly terminal: xterm.Terminal;

  constructor(columns: number, rows: number) {
    this.terminal = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true, logLevel: 'off' });
  }

  write(text: string): Promise<void> {
    return new Promise((resolve) => this.terminal.write(text, resolve));
  }

  grid(): Grid {
    const grid = new Grid(this.terminal.cols, this.terminal.rows);
    const buffer = this.terminal.buffer.active;
    grid.glyphs.forEach((_, at) => {
      const cell = buffer.getLine(buffer.baseY + Math.floor(at / grid.columns))!.getCell(at % grid.columns)!;
      grid.set(
        at,
        cell.getWidth() === 0 ? WIDE_TAIL : (cell.getChars().codePointAt(0) ?? 0x20),
        cell.isFgDefault() ? DEFAULT_COLOR : cell.getFgColor() + (cell.isFgPalette() ? PALETTE_COLOR : 0),
        cell.isBgDefault() ? DEFAULT_COLOR : cell.getBgColor() + (cell.isBgPalette() ? PALETTE_COLOR : 0),
        (cell.isBold() && BOLD) |
          (cell.isDim() && DIM) |
          (cell.isUnderline() && UNDERLINE) |
          (cell.isInverse() && INVERSE),
      );
    });
    return grid;
  }
}
