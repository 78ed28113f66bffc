// A character's eight dots, as the bits of its braille pattern.
export const BRAILLE = 0x2800;
/** The bit for each dot, row by row. */
export const BRAILLE_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
export const UPPER_DOTS = 0x1b;

export const UPPER_HALF = 0x2580;
export const LOWER_HALF = 0x2584;
export const FULL_BLOCK = 0x2588;

const tableOf = (value: (dots: number) => number): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, dots) => value(dots));
const wholeOf = (lines: number[]) => (dots: number) =>
  lines.reduce((whole, line) => ((dots & line) === line ? whole | line : whole), 0);

export const DOT_COUNTS = tableOf((dots) => BRAILLE_BITS.filter((bit) => dots & bit).length);
/** The dots that lie in a row, or a column, that is lit right across the character. */
export const WHOLE_ROWS = tableOf(wholeOf([0x09, 0x12, 0x24, 0xc0]));
export const WHOLE_COLUMNS = tableOf(wholeOf([0x47, 0xb8]));

/** The half blocks that cover some dots. */
export function blockOver(dots: number): number {
  return dots & UPPER_DOTS ? (dots & ~UPPER_DOTS ? FULL_BLOCK : UPPER_HALF) : LOWER_HALF;
}
