// A frame is sent over SSH, where each change of colour costs more than a character. A picture that would cost too much
// is given fewer backgrounds and longer runs of them. Only dense pictures do, and those are the calmer for it.
import { blue, green, mix, red, rgb, type Rgb } from '../foundation/color.js';
import { BLANK, DEFAULT_COLOR, type Grid } from './grid.js';

/** Bytes for each character of the picture: with this, a changed screen of 200 by 50 stays under 30 KB. */
const BUDGET = 4.55;
/** A picture smaller than this is given as many bytes all the same. */
const LEAST_CHARACTERS = 6200;
const RUN_BYTES = 4.7;
const PAIR_BYTES = 26;
const BRAILLE_BYTES = 3;
const BYTES_SAVED_BY_CLEARING = 7;

/** Each is tried in turn: so many backgrounds, and how far a character's may be from that of the run that it joins. */
const STEPS = [
  { colors: 20, tolerance: 12 },
  { colors: 10, tolerance: 20 },
  { colors: 6, tolerance: 32 },
  { colors: 4, tolerance: 255 },
  { colors: 2, tolerance: 255 },
  { colors: 1, tolerance: 255 },
];
/** A background that stands for many others tells little, and is dimmed by up to this much to let the lines stand out. */
const MOST_DIMMING = 0.45;

function distance(a: number, b: number): number {
  return Math.max(Math.abs(red(a) - red(b)), Math.abs(green(a) - green(b)), Math.abs(blue(a) - blue(b)));
}

const budgetOf = ({ glyphs }: Grid): number => BUDGET * Math.max(LEAST_CHARACTERS, glyphs.length);

/** About what the compositor would send for the whole picture, as a share of the budget. */
function costOf(grid: Grid): number {
  const { glyphs, foregrounds, backgrounds, columns } = grid;
  const pairs = new Set<number>();
  let bytes = 0;
  for (let start = 0; start < glyphs.length; start += columns) {
    let ink = DEFAULT_COLOR;
    for (let at = start; at < start + columns; at++) {
      const isBlank = glyphs[at] === BLANK;
      if (isBlank && backgrounds[at] === DEFAULT_COLOR) continue;
      bytes += glyphs[at] < 0x80 ? 1 : BRAILLE_BYTES;
      if (at > start && backgrounds[at] === backgrounds[at - 1] && (isBlank || foregrounds[at] === ink)) continue;
      bytes += RUN_BYTES;
      ink = foregrounds[at];
      pairs.add((Math.imul(ink, 0x9e3779b1) ^ backgrounds[at]) >> 1);
    }
  }
  return (bytes + pairs.size * PAIR_BYTES) / budgetOf(grid);
}

/** Colours that stand for those counted: the most unlike ones, each then moved to the mean of those nearest to it. */
function paletteOf(counts: Map<number, number>, size: number): Rgb[] {
  const colors = [...counts.keys()];
  const weights = [...counts.values()];
  const gaps = colors.map(() => 255);
  const seeds: Rgb[] = [];
  while (seeds.length < Math.min(size, colors.length)) {
    let best = 0;
    for (let at = 1; at < colors.length; at++)
      if (weights[at] * gaps[at] ** 2 > weights[best] * gaps[best] ** 2) best = at;
    seeds.push(colors[best]);
    for (let at = 0; at < colors.length; at++) gaps[at] = Math.min(gaps[at], distance(colors[at], colors[best]));
  }
  const sums = seeds.map(() => ({ r: 0, g: 0, b: 0, weight: 0 }));
  colors.forEach((color, at) => {
    const sum = sums[nearest(seeds, color)];
    sum.r += red(color) * weights[at];
    sum.g += green(color) * weights[at];
    sum.b += blue(color) * weights[at];
    sum.weight += weights[at];
  });
  return sums.map(({ r, g, b, weight }) => rgb(r / weight, g / weight, b / weight));
}

/** Its position in the palette. */
function nearest(palette: readonly Rgb[], color: Rgb): number {
  let best = 0;
  for (let at = 1, least = distance(palette[0], color); at < palette.length; at++) {
    const gap = distance(palette[at], color);
    if (gap >= least) continue;
    best = at;
    least = gap;
  }
  return best;
}

/** Gives each run of characters the palette's colour nearest to the mean of what they wanted. */
function paintRuns(
  { glyphs, foregrounds, backgrounds, columns }: Grid,
  wanted: Int32Array,
  tolerance: number,
  rounded: (color: Rgb) => Rgb,
): void {
  for (let start = 0, end = 0; start < wanted.length; start = end) {
    const first = wanted[start];
    end = start + 1;
    if (first === DEFAULT_COLOR) continue;
    let ink = glyphs[start] === BLANK ? DEFAULT_COLOR : foregrounds[start];
    let r = red(first);
    let g = green(first);
    let b = blue(first);
    for (; end % columns !== 0 && wanted[end] !== DEFAULT_COLOR && distance(wanted[end], first) <= tolerance; end++) {
      // Where the foreground changes a new run starts anyway, so the background is free to change too.
      if (glyphs[end] !== BLANK && ink !== DEFAULT_COLOR && foregrounds[end] !== ink) break;
      if (glyphs[end] !== BLANK) ink = foregrounds[end];
      r += red(wanted[end]);
      g += green(wanted[end]);
      b += blue(wanted[end]);
    }
    const color = rounded(rgb(r / (end - start), g / (end - start), b / (end - start)));
    for (let at = start; at < end; at++) backgrounds[at] = color;
  }
}

/**
 * Changes the backgrounds as little as will do. If even one is too many, lone characters lose their dots: those of the lowest
 * `expendable` rank first, and none of rank 0.
 */
export function economize(grid: Grid, base: Rgb, expendable: Int32Array): void {
  let cost = costOf(grid);
  if (cost <= 1) return;
  const wanted = grid.backgrounds.slice();
  const counts = new Map<number, number>();
  for (let at = 0; at < wanted.length; at++) {
    // A line without a tint of its own would punch holes in its neighbours'.
    if (wanted[at] === DEFAULT_COLOR && grid.glyphs[at] !== BLANK && at % grid.columns > 0) wanted[at] = wanted[at - 1];
    if (wanted[at] !== DEFAULT_COLOR) counts.set(wanted[at], (counts.get(wanted[at]) ?? 0) + 1);
  }
  for (let step = 0; cost > 1 && step < STEPS.length; step++) {
    // Each step saves about a sixth, so those that cannot be enough are passed over.
    step = Math.min(STEPS.length - 1, step + Math.floor((cost - 1) / 0.3));
    const { colors, tolerance } = STEPS[step];
    const palette = paletteOf(counts, colors);
    const dimmed = palette.map((color) => mix(color, base, MOST_DIMMING / Math.sqrt(colors)));
    paintRuns(grid, wanted, tolerance, (color) => dimmed[nearest(palette, color)]);
    cost = costOf(grid);
  }
  if (cost > 1) clearLowest(grid, expendable, ((cost - 1) * budgetOf(grid)) / BYTES_SAVED_BY_CLEARING);
}

/** Clears the lone characters, which cost most, of whole ranks, until about `count` are gone. */
function clearLowest({ glyphs, foregrounds }: Grid, ranks: Int32Array, count: number): void {
  const isLone = (at: number): boolean => ranks[at] > 0 && ranks[at - 1] !== ranks[at] && ranks[at + 1] !== ranks[at];
  const sizes: number[] = [];
  for (let at = 1; at < ranks.length - 1; at++) if (isLone(at)) sizes[ranks[at]] = (sizes[ranks[at]] ?? 0) + 1;
  let highest = 0;
  for (let cleared = 0; cleared < count && highest < sizes.length - 2;) cleared += sizes[++highest] ?? 0;
  for (let at = 1; at < ranks.length - 1; at++) {
    if (ranks[at] > highest || !isLone(at)) continue;
    glyphs[at] = BLANK;
    foregrounds[at] = DEFAULT_COLOR;
  }
}
