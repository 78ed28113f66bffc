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
  /** In dense parts, the owner's index + 1; elsewhere 0. */
  readonly expendable: Int32Array;
}

/** The mean number of line dots in the characters around each one. */
function crowdingOf(layers: readonly LayerCharacters[], columns: number, rows: number): Float32Array {
  const lines = new Int32Array(columns * rows);
  for (const { touched, count, lines: own, seams } of layers) {
    for (let next = 0; next < count; next++)
      lines[touched[next]] += DOT_COUNTS[own[touched[next]] | seams[touched[next]]];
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
  raiseToMean(crowding, sums, columns, AROUND_COLUMNS, AROUND_ROWS, 1);
  // The near neighbourhood keeps the rim of a dense block from counting as clear.
  raiseToMean(crowding, sums, columns, 1, 1, NEAR_SHARE);
  return crowding;
}

function raiseToMean(
  crowding: Float32Array,
  sums: Int32Array,
  columns: number,
  across: number,
  down: number,
  share: number,
): void {
  const rows = crowding.length / columns;
  const stride = columns + 1;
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
      const mean = (share * dots) / ((below - above) * (right - left));
      if (mean > crowding[row * columns + column]) crowding[row * columns + column] = mean;
    }
  }
}

/** The dots of a character that belong to a line at least three characters long or two high. */
function longLines(lines: Uint8Array, at: number, columns: number): number {
  const dots = lines[at];
  let kept = 0;
  if (WHOLE_ROWS[dots] !== 0) {
    const column = at % columns;
    const left = column > 0 ? WHOLE_ROWS[lines[at - 1]] : 255;
    const right = column < columns - 1 ? WHOLE_ROWS[lines[at + 1]] : 255;
    const farLeft = column > 1 ? WHOLE_ROWS[lines[at - 2]] : 255;
    const farRight = column < columns - 2 ? WHOLE_ROWS[lines[at + 2]] : 255;
    kept = WHOLE_ROWS[dots] & ((left & right) | (left & farLeft) | (right & farRight));
  }
  if (WHOLE_COLUMNS[dots] !== 0) {
    const above = at >= columns ? WHOLE_COLUMNS[lines[at - columns]] : 0;
    const below = at + columns < lines.length ? WHOLE_COLUMNS[lines[at + columns]] : 0;
    kept |= WHOLE_COLUMNS[dots] & (above | below);
  }
  return kept;
}

export function chooseDots(layers: readonly LayerCharacters[], columns: number, rows: number, look: Look): ChosenDots {
  const size = columns * rows;
  const chosen = {
    dots: new Uint8Array(size),
    strengths: new Uint8Array(size),
    owners: new Int32Array(size),
    expendable: new Int32Array(size),
  };
  const solid = look.fill === 'solid';
  const crowding = solid ? new Float32Array(size) : crowdingOf(layers, columns, rows);
  for (let slot = layers.length - 1; slot >= 0; slot--)
    offerLines(chosen, layers[slot], slot, crowding, columns, solid);
  for (let slot = layers.length - 1; slot >= 0; slot--) offerFill(chosen, layers[slot], slot);
  return chosen;
}

function offerLines(
  { dots, owners, strengths, expendable }: ChosenDots,
  layer: LayerCharacters,
  slot: number,
  crowding: Float32Array,
  columns: number,
  solid: boolean,
): void {
  const { touched, count, lines, firm, seams } = layer;
  for (let next = 0; next < count; next++) {
    const at = touched[next];
    const isClear = crowding[at] < CROWDED;
    if (dots[at] !== 0 && !isClear) continue;
    const offered = isClear ? lines[at] | seams[at] : crowding[at] < DENSE ? lines[at] : longLines(lines, at, columns);
    if (offered === 0) continue;
    if (dots[at] === 0) {
      owners[at] = slot;
      if (crowding[at] >= DENSE) expendable[at] = slot + 1;
      // Where it is crowded a layer keeps to one colour, so that its lines are sent as unbroken runs.
      strengths[at] = solid || !isClear || offered & firm[at] ? FIRM : FAINT;
    } else if (!solid && DOT_COUNTS[dots[at] | offered] > MOST_SHARED_DOTS) {
      continue;
    }
    dots[at] |= offered;
  }
}

function offerFill({ dots, owners }: ChosenDots, { touched, count, filled }: LayerCharacters, slot: number): void {
  for (let next = 0; filled && next < count; next++) {
    const at = touched[next];
    if (dots[at] === 0) owners[at] = slot;
    if (owners[at] === slot) dots[at] |= filled[at];
  }
}
