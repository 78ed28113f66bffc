// Cursor, rubber band, selection, rulers and markers: drawn over a finished picture, so moving them redraws nothing.
import { mix, type Rgb } from '../foundation/color.js';
import { textWidth } from '../foundation/text-width.js';
import type { Point } from '../geometry/point.js';
import { transformPoint } from '../geometry/transform.js';
import { blockOver, BRAILLE, BRAILLE_BITS } from './braille.js';
import { BLANK, BOLD, DEFAULT_COLOR, type Grid, INVERSE } from './grid.js';
import { type Look, readableOn, type TextMode } from './layer-style.js';
import { putGlyph, writeText } from './lettering.js';
import { traceLine } from './line.js';
import { characterAt, DOTS_ACROSS, DOTS_DOWN, dotTransform, type Viewport, viewportWindow } from './viewport.js';

export interface LineStyle {
  readonly color: Rgb;
  /** Sixteen dots, repeated; each stands for `scale` dots. */
  readonly dashes?: number;
  readonly scale?: number;
  readonly thick?: boolean;
  /** Also lights the background, so that the line stands out from a dense picture. */
  readonly glows?: boolean;
}

export const DASHED = 0xcccc;
const GLOW = 0.3;
/** A grid whose points would be closer than this, in dots, is not drawn. */
const DENSEST_GRID = 6;

export class Overlay {
  /** The dots that overlays have set. They replace the picture's dots, since a character has one colour. */
  private readonly dots: Uint8Array;

  constructor(
    private readonly grid: Grid,
    private readonly viewport: Viewport,
    private readonly mode: TextMode,
    private readonly look: Look,
  ) {
    this.dots = new Uint8Array(grid.glyphs.length);
  }

  line(
    points: readonly Point[],
    closed: boolean,
    { color, dashes = 0xffff, scale = 1, thick, glows }: LineStyle,
  ): void {
    const { width, height } = this.viewport;
    const toDots = dotTransform(this.viewport);
    const dots = points.map((point) => transformPoint(toDots, point));
    const readable = readableOn(this.look.background, color);
    const glow = glows && this.look.tints ? mix(this.look.background, readable, GLOW) : undefined;
    for (let at = closed || dots.length === 1 ? 0 : 1; at < dots.length; at++) {
      const [from, to] = [dots[(at + dots.length - 1) % dots.length], dots[at]];
      const flat = Math.abs(to.x - from.x) > Math.abs(to.y - from.y);
      traceLine(from.x, from.y, to.x, to.y, width, height, (x, y, along) => {
        if (!((dashes >> (Math.floor(along / scale) & 15)) & 1)) return;
        this.dot(x, y, readable, glow);
        if (thick) this.dot(flat ? x : x ^ 1, flat ? y ^ 1 : y, readable, glow);
      });
    }
  }

  /** One character at a point. */
  mark(point: Point, character: string, color: Rgb, inverse = false): void {
    const { column, row } = characterAt(this.viewport, point);
    if (column < 0 || row < 0 || column >= this.grid.columns || row >= this.grid.rows) return;
    const readable = readableOn(this.look.background, color);
    putGlyph(
      this.grid,
      row * this.grid.columns + column,
      character.charCodeAt(0),
      readable,
      inverse ? DEFAULT_COLOR : undefined,
      inverse ? INVERSE | BOLD : BOLD,
    );
  }

  /** Printable text centred on a point. */
  text(point: Point, text: string, color: Rgb, inverse = false): void {
    const { column, row } = characterAt(this.viewport, point);
    const width = textWidth(text);
    if (column < -width || column > this.grid.columns + width) return;
    const start = Math.max(0, Math.min(this.grid.columns - width, column - (width >> 1)));
    writeText(
      this.grid,
      start,
      row,
      text,
      readableOn(this.look.background, color),
      DEFAULT_COLOR,
      inverse ? INVERSE : BOLD,
    );
  }

  /** A crosshair with arms of a few characters: small, so that moving it sends few bytes. */
  cursor(point: Point, color: Rgb): void {
    const { grid } = this;
    const { column, row } = characterAt(this.viewport, point);
    const [across, down] = this.mode === 'ascii' ? '-|' : '─│';
    for (const [x, y, glyph] of [
      [column - 1, row, across],
      [column + 1, row, across],
      [column, row - 1, down],
      [column, row + 1, down],
    ] as const) {
      if (x >= 0 && y >= 0 && x < grid.columns && y < grid.rows)
        putGlyph(grid, y * grid.columns + x, glyph.charCodeAt(0), DEFAULT_COLOR, DEFAULT_COLOR, BOLD);
    }
    this.mark(point, '+', color, true);
  }

  /** Points at every multiple of `step`, in the characters that the picture leaves free. */
  gridPoints(step: number, color: Rgb): void {
    if (step / this.viewport.unitsPerDot < DENSEST_GRID) return;
    const { left, bottom, right, top } = viewportWindow(this.viewport);
    const toDots = dotTransform(this.viewport);
    for (let row = Math.ceil(bottom / step); row * step < top; row++) {
      for (let column = Math.ceil(left / step); column * step < right; column++) {
        const dot = transformPoint(toDots, { x: column * step, y: row * step });
        const [x, y] = [Math.floor(dot.x), Math.floor(dot.y)];
        const at = this.characterOf(x, y);
        if (at < 0 || (this.grid.glyphs[at] !== BLANK && !this.dots[at])) continue;
        if (this.mode === 'braille') this.dot(x, y, readableOn(this.look.background, color), undefined);
        else putGlyph(this.grid, at, 0x2e, readableOn(this.look.background, color));
      }
    }
  }

  private characterOf(x: number, y: number): number {
    if (x < 0 || y < 0 || x >= this.viewport.width || y >= this.viewport.height) return -1;
    return Math.floor(y / DOTS_DOWN) * this.grid.columns + Math.floor(x / DOTS_ACROSS);
  }

  private dot(x: number, y: number, color: Rgb, background: Rgb | undefined): void {
    const at = this.characterOf(x, y);
    if (at < 0) return;
    const dots = (this.dots[at] |= BRAILLE_BITS[(y % DOTS_DOWN) * DOTS_ACROSS + (x % DOTS_ACROSS)]);
    const glyph = this.mode === 'braille' ? BRAILLE + dots : this.mode === 'blocks' ? blockOver(dots) : 0x2a;
    putGlyph(this.grid, at, glyph, color, background, BOLD);
  }
}
