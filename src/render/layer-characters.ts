import { BRAILLE_BITS } from './braille.js';
import { CELL_BOX_STYLE, type LayerStyle, type Look, patternHasDot } from './layer-style.js';
import { FULL, MARGIN, PlaneReader } from './plane-reader.js';
import type { Raster } from './raster.js';
import { DOTS_ACROSS, DOTS_DOWN } from './viewport.js';

/** A half character that is wholly covered. */
export const FULL_HALF = 4 * FULL;

/** Ordered dithering, for showing density where there are no tints. */
const DITHER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

/** The braille pattern for a left column's four dots in the low bits and a right column's in the high bits. */
const PATTERNS = Uint8Array.from({ length: 256 }, (_, columns) =>
  BRAILLE_BITS.reduce((dots, bit, dot) => (columns & (1 << ((dot >> 1) + (dot & 1) * 4)) ? dots | bit : dots), 0),
);

const reader = new PlaneReader();

/** What one layer offers the characters that it touches. The arrays of dots are by character. */
export class LayerCharacters {
  /** The characters touched, in order. */
  readonly touched: Int32Array;
  count = 0;
  /** Contours and ridges; of those, the contours; and the outlines where shapes meet. */
  readonly lines: Uint8Array;
  readonly firm: Uint8Array;
  readonly seams: Uint8Array;
  /** The dots of a fill pattern or of dithering, if the layer has either. */
  filled: Uint8Array | undefined;
  /** Per touched character, the summed fullness of its upper and of its lower half. */
  readonly halves: Uint16Array;
  style = CELL_BOX_STYLE;

  constructor(readonly size: number) {
    this.touched = new Int32Array(size);
    this.halves = new Uint16Array(size * 2);
    [this.lines, this.firm, this.seams] = [0, 1, 2].map(() => new Uint8Array(size));
  }

  read(raster: Raster, plane: number, style: LayerStyle, look: Look): this {
    reader.read(raster, plane);
    const { width } = raster;
    const columns = (width - 2 * MARGIN) / DOTS_ACROSS;
    this.lines.fill(0);
    this.count = 0;
    this.style = style;
    for (let row = 0; row * columns < this.size; row++)
      this.readRow(row * columns, columns, (row * DOTS_DOWN + MARGIN) * width + MARGIN, width);
    const patterned =
      style.pattern !== 'hollow' && (look.fill === 'pattern' || (look.fill === 'tint' && style.stippled));
    if (look.fill === 'solid') this.lines.set(this.dotsWhere(width, (fullness) => fullness > 0));
    const isFilled = (fullness: number, x: number, y: number): boolean =>
      fullness > FULL / 2
        ? patterned && patternHasDot(style.pattern, x, y)
        : !look.tints && fullness > 6 + 12 * DITHER[(y & 3) * 4 + (x & 3)];
    this.filled = look.fill !== 'solid' && (patterned || !look.tints) ? this.dotsWhere(width, isFilled) : undefined;
    return this;
  }

  /** Two characters at a time. */
  private readRow(first: number, columns: number, start: number, width: number): void {
    const { touched, halves, lines, firm, seams } = this;
    let { count } = this;
    for (let column = 0, corner = start; column < columns; column += 2, corner += 2 * DOTS_ACROSS) {
      let upper = (reader.fullness(corner) + reader.fullness(corner + width)) | 0;
      let lower = (reader.fullness(corner + 2 * width) + reader.fullness(corner + 3 * width)) | 0;
      if ((upper | lower) === 0) continue;
      let kinds = 0;
      for (let row = 0; row < DOTS_DOWN; row++) kinds |= reader.lines(corner + row * width) << row;
      for (
        let next = column;
        next < column + 2 && next < columns;
        next++, upper >>>= 16, lower >>>= 16, kinds >>>= 16
      ) {
        if (((upper | lower) & 0xffff) === 0) continue;
        const at = first + next;
        const firmBits = PATTERNS[(kinds & 0x0f) | ((kinds >> 4) & 0xf0)];
        const faintBits = PATTERNS[((kinds >> 4) & 0x0f) | ((kinds >> 8) & 0xf0)];
        lines[at] = firmBits ^ faintBits;
        firm[at] = firmBits & ~faintBits;
        seams[at] = firmBits & faintBits;
        halves[count * 2] = (upper & 255) + ((upper >> 8) & 255);
        halves[count * 2 + 1] = (lower & 255) + ((lower >> 8) & 255);
        touched[count++] = at;
      }
    }
    this.count = count;
  }

  private dotsWhere(width: number, test: (fullness: number, x: number, y: number) => boolean): Uint8Array {
    const columns = (width - 2 * MARGIN) / DOTS_ACROSS;
    const dots = new Uint8Array(this.size);
    for (let next = 0; next < this.count; next++) {
      const at = this.touched[next];
      for (let dot = 0; dot < 8; dot++) {
        const x = (at % columns) * DOTS_ACROSS + (dot & 1);
        const y = Math.floor(at / columns) * DOTS_DOWN + (dot >> 1);
        if (test(reader.fullness((y + MARGIN) * width + x + MARGIN) & 255, x, y)) dots[at] |= BRAILLE_BITS[dot];
      }
    }
    return dots;
  }
}
