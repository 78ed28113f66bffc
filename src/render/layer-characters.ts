import { BRAILLE_BITS } from './braille.js';
import { CELL_BOX_STYLE, type LayerStyle, type Look, patternHasDot } from './layer-style.js';
import { FAINT_LINE, FIRM_LINE, FULL, MARGIN, PlaneReader, SEAM } from './plane-reader.js';
import type { Raster } from './raster.js';
import { DOTS_ACROSS, DOTS_DOWN } from './viewport.js';

/** A half character that is wholly covered. */
export const FULL_HALF = 4 * FULL;

/** Ordered dithering, for showing density where there are no tints. */
const DITHER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

const reader = new PlaneReader();

/** What one layer offers the characters that it touches. The arrays of dots are by character. */
export class LayerCharacters {
  /** The characters touched, in order. */
  readonly touched: Int32Array;
  count = 0;
  readonly firm: Uint8Array;
  readonly faint: Uint8Array;
  readonly seams: Uint8Array;
  readonly filled: Uint8Array;
  /** Per touched character, the summed fullness of its upper and of its lower half. */
  readonly halves: Uint16Array;
  style = CELL_BOX_STYLE;

  constructor(readonly size: number) {
    this.touched = new Int32Array(size);
    this.halves = new Uint16Array(size * 2);
    [this.firm, this.faint, this.seams, this.filled] = [0, 1, 2, 3].map(() => new Uint8Array(size));
  }

  read(raster: Raster, plane: number, style: LayerStyle, look: Look): this {
    reader.read(raster, plane);
    const { fullness } = reader;
    const { width } = raster;
    const { firm, faint, seams, filled, halves, touched } = this;
    for (const dots of [firm, faint, seams, filled]) dots.fill(0);
    const columns = (width - 2 * MARGIN) / DOTS_ACROSS;
    const solid = look.fill === 'solid';
    const patterned =
      style.pattern !== 'hollow' && (look.fill === 'pattern' || (look.fill === 'tint' && style.stippled));
    const dithered = !look.tints;
    let count = 0;
    for (let row = 0, at = 0; at < this.size; row++) {
      let corner = (row * DOTS_DOWN + MARGIN) * width + MARGIN;
      for (let column = 0; column < columns; column++, at++, corner += DOTS_ACROSS) {
        const upper = fullness[corner] + fullness[corner + 1] + fullness[corner + width] + fullness[corner + width + 1];
        const lower =
          fullness[corner + 2 * width] +
          fullness[corner + 2 * width + 1] +
          fullness[corner + 3 * width] +
          fullness[corner + 3 * width + 1];
        if (upper + lower === 0) continue;
        halves[count * 2] = upper;
        halves[count * 2 + 1] = lower;
        touched[count++] = at;
        for (let dot = 0; dot < 8; dot++) {
          const here = corner + (dot >> 1) * width + (dot & 1);
          const full = fullness[here];
          if (full === 0) continue;
          const line = solid ? FIRM_LINE : reader.lineAt(here);
          if (line === FIRM_LINE) firm[at] |= BRAILLE_BITS[dot];
          else if (line === FAINT_LINE) faint[at] |= BRAILLE_BITS[dot];
          else if (line === SEAM) seams[at] |= BRAILLE_BITS[dot];
          else if (patterned || dithered) {
            const x = column * DOTS_ACROSS + (dot & 1);
            const y = row * DOTS_DOWN + (dot >> 1);
            const lit =
              full > FULL / 2
                ? patterned && patternHasDot(style.pattern, x, y)
                : dithered && full > 12 + 24 * DITHER[(y & 3) * 4 + (x & 3)];
            if (lit) filled[at] |= BRAILLE_BITS[dot];
          }
        }
      }
    }
    this.count = count;
    this.style = style;
    return this;
  }
}
