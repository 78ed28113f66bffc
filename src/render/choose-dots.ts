// A character has one colour, so one layer owns it. The more lines meet in a neighbourhood, the fewer are shown.
import { DOT_COUNTS, WHOLE_COLUMNS, WHOLE_ROWS } from './braille.js';
import type { LayerCharacters } from './layer-characters.js';
import type { Look } from './layer-style.js';

/** How strongly the owner's dots are drawn; 0 is for a fill pattern. */
const FAINT = 1;
const FIRM = 2;

/** Line dots of all layers, per character around. Below the first, layers share a character, so that lines stay whole. */
const CROWDED = 7;
/** From here on only long straight lines are drawn: wires and rails. The rest would be noise, and is left to the tint. */
const DENSE = 14;
const AROUND_COLUMNS = 4;
const AROUND_ROWS = 2;
const NEAR_SHARE = 0.85;
/** A character with more dots than this reads as a blot. */
const MOST_SHARED_DOTS = 6;

export interface ChosenDots {
  readonly dots: Uint8Array;
  /** An index into the layers. */
  readonly owners: Int32Array;
  readonly strengths: Uint8Array;
}

/** The mean number of line dots in the characters around each one. */
function crowdingOf(layers: readonly LayerCharacters[], columns: number, rows: number): Float32Array {
  const lines = new Int32Array(columns * rows);
  for (const { touched, count, firm, faint, seams } of layers) {
    for (let next = 0; next < count; next++)
      lines[touched[next]] += DOT_COUNTS[firm[touched[next]] | faint[touched[next]] | seams[touched[next]]];
  }
  // Each entry is the sum of all above it and to its left.
  const stride = columns + 1;
  const sums = new Int32Array(stride * (rows + 1));
  for (let row = 0; row < rows; row++) {
    for (let column = 0, inRow = 0; column < columns; column++)
      sums[(row + 1) * stride + column + 1] =
        sums[row * stride + column + 1] + (inRow += lines[row * columns + column]);
  }
  const crowding = new Float32Array(columns * rows);
  // The near neighbourhood keeps the rim of a dense block from counting as clear.
  for (const [across, down, share] of [
    [AROUND_COLUMNS, AROUND_ROWS, 1],
    [1, 1, NEAR_SHARE],
  ]) {
    for (let row = 0; row < rows; row++) {
      const above = Math.max(0, row - down);
      const below = Math.min(rows, row + down + 1);
      for (let column = 0; column < columns; column++) {
        const left = Math.max(0, column - across);
        const right = Math.min(columns, column + across + 1);
        const dots =
          sums[below * stride + right] -
          sums[below * stride + left] -
          sums[above * stride + right] +
          sums[above * stride + left];
        crowding[row * columns + column] = Math.max(
          crowding[row * columns + column],
          (share * dots) / ((below - above) * (right - left)),
        );
      }
    }
  }
  return crowding;
}

/** The dots of a character that belong to a line at least three characters long or two high. */
function longLines({ firm, faint }: LayerCharacters, at: number, column: number, columns: number): number {
  const dots = firm[at] | faint[at];
  let kept = 0;
  if (WHOLE_ROWS[dots] !== 0) {
    const left = column > 0 ? WHOLE_ROWS[firm[at - 1] | faint[at - 1]] : 255;
    const right = column < columns - 1 ? WHOLE_ROWS[firm[at + 1] | faint[at + 1]] : 255;
    const farLeft = column > 1 ? WHOLE_ROWS[firm[at - 2] | faint[at - 2]] : 255;
    const farRight = column < columns - 2 ? WHOLE_ROWS[firm[at + 2] | faint[at + 2]] : 255;
    kept = WHOLE_ROWS[dots] & ((left & right) | (left & farLeft) | (right & farRight));
  }
  if (WHOLE_COLUMNS[dots] !== 0) {
    const above = at >= columns ? WHOLE_COLUMNS[firm[at - columns] | faint[at - columns]] : 0;
    const below = at + columns < firm.length ? WHOLE_COLUMNS[firm[at + columns] | faint[at + columns]] : 0;
    kept |= WHOLE_COLUMNS[dots] & (above | below);
  }
  return kept;
}

export function chooseDots(layers: readonly LayerCharacters[], columns: number, rows: number, look: Look): ChosenDots {
  const size = columns * rows;
  const [dots, strengths, owners] = [new Uint8Array(size), new Uint8Array(size), new Int32Array(size)];
  const solid = look.fill === 'solid';
  const crowding = solid ? new Float32Array(size) : crowdingOf(layers, columns, rows);
  for (let slot = layers.length - 1; slot >= 0; slot--) {
    const layer = layers[slot];
    const { touched, count, firm, faint, seams } = layer;
    for (let next = 0; next < count; next++) {
      const at = touched[next];
      const isClear = crowding[at] < CROWDED;
      if (dots[at] !== 0 && !isClear) continue;
      const offered = isClear
        ? firm[at] | faint[at] | seams[at]
        : crowding[at] < DENSE
          ? firm[at] | faint[at]
          : longLines(layer, at, at % columns, columns);
      if (offered === 0) continue;
      if (dots[at] === 0) {
        owners[at] = slot;
        strengths[at] = offered & firm[at] ? FIRM : FAINT;
      } else if (!solid && DOT_COUNTS[dots[at] | offered] > MOST_SHARED_DOTS) {
        continue;
      }
      dots[at] |= offered;
    }
  }
  for (let slot = layers.length - 1; slot >= 0; slot--) {
    const { touched, count, filled } = layers[slot];
    for (let next = 0; next < count; next++) {
      const at = touched[next];
      if (dots[at] === 0) owners[at] = slot;
      if (owners[at] === slot) dots[at] |= filled[at];
    }
  }
  return { dots, owners, strengths };
}
