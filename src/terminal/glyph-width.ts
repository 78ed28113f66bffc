// Loading string-width takes tens of milliseconds, so printing a picture does not import this file.
import stringWidth from 'string-width';

const widths = new Map<number, number>();

/** The columns a code point takes: 0, 1 or 2. */
export function glyphWidth(glyph: number): number {
  let width = widths.get(glyph);
  if (width === undefined) widths.set(glyph, (width = stringWidth(String.fromCodePoint(glyph))));
  return width;
}
