import { blue, green, mix, red, rgb, type Rgb } from '../foundation/color.js';
import { DEFAULT_COLOR, type GridColor } from './grid.js';
import { FULL_HALF, type LayerCharacters } from './layer-characters.js';
import { type Look, readableOn } from './layer-style.js';

/** What is left of the weight of a layer that is spread evenly over all that is in view, and so tells nothing. */
const BLANKET_WEIGHT = 0.06;
/** A layer that covers little even at its densest, as wires do from afar, is amplified up to this much. */
const MOST_GAIN = 3;
/** How far towards the layers' colour a background goes at most: behind dots, and as a half block. */
const BACKGROUND_STRENGTH = 0.52;
const BLOCK_STRENGTH = 0.9;
/** Backgrounds are rounded to steps, and one this near its left neighbour takes that. Fewer colours are far fewer bytes. */
const COLOR_STEP = 14;
const NEAR_COLOR = 13;

/** Per half character: weighted red, green and blue, the sum of those weights, and the amount of ink. */
const FIELDS = 5;

/** Blends the layers' fills for each half character. */
export class Tints {
  private readonly sums: Float32Array;
  private readonly background: Rgb;

  constructor(layers: readonly LayerCharacters[], characters: number, look: Look) {
    this.sums = new Float32Array(characters * 2 * FIELDS);
    this.background = look.background;
    if (look.fill === 'none') return;
    const isOccupied = new Uint8Array(characters);
    let occupied = 0;
    for (const { touched, count } of layers) {
      for (let next = 0; next < count; next++) {
        occupied += 1 - isOccupied[touched[next]];
        isOccupied[touched[next]] = 1;
      }
    }
    for (const layer of layers) {
      if (layer.style.pattern !== 'hollow' && layer.count > 0)
        this.add(layer, layers.length > 1 ? weightOf(layer, occupied) : 1 / FULL_HALF);
    }
  }

  behind(character: number, left: GridColor): GridColor {
    const at = character * 2 * FIELDS;
    const color = this.blend(at, at + FIELDS, BACKGROUND_STRENGTH);
    if (color === this.background) return DEFAULT_COLOR;
    const isNear =
      Math.max(
        Math.abs(red(color) - red(left)),
        Math.abs(green(color) - green(left)),
        Math.abs(blue(color) - blue(left)),
      ) <= NEAR_COLOR;
    return isNear && left !== DEFAULT_COLOR ? left : this.rounded(color);
  }

  /** One half block, drawn towards the colour of the outline dots within it. */
  half(character: number, lower: 0 | 1, lineColor: Rgb, lineDots: number): GridColor {
    const at = (character * 2 + lower) * FIELDS;
    const tint = this.blend(at, at, BLOCK_STRENGTH);
    return this.rounded(lineDots > 0 ? mix(tint, lineColor, 0.2 + 0.1 * lineDots) : tint);
  }

  private add({ style, touched, count, halves }: LayerCharacters, weight: number): void {
    const { sums } = this;
    const color = readableOn(this.background, style.fillColor);
    const [r, g, b] = [red(color), green(color), blue(color)];
    const inkPerFullness = weight * style.opacity;
    for (let half = 0; half < count * 2; half++) {
      if (halves[half] === 0) continue;
      const to = (touched[half >> 1] * 2 + (half & 1)) * FIELDS;
      const ink = inkPerFullness * halves[half];
      // Squaring lets the strongest layer set the hue; a plain mean of many layers is grey.
      const say = ink * ink + 1e-9;
      sums[to] += say * r;
      sums[to + 1] += say * g;
      sums[to + 2] += say * b;
      sums[to + 3] += say;
      sums[to + 4] += ink;
    }
  }

  private blend(a: number, b: number, strength: number): Rgb {
    const { sums } = this;
    const say = sums[a + 3] + sums[b + 3];
    if (say === 0) return this.background;
    const ink = (sums[a + 4] + sums[b + 4]) / 2;
    const hue = rgb((sums[a] + sums[b]) / say, (sums[a + 1] + sums[b + 1]) / say, (sums[a + 2] + sums[b + 2]) / say);
    return mix(this.background, hue, strength * (0.1 + (0.9 * ink) / (ink + 0.9)));
  }

  private rounded(color: Rgb): GridColor {
    const { background } = this;
    const rounded = rgb(
      roundedChannel(red(color), red(background)),
      roundedChannel(green(color), green(background)),
      roundedChannel(blue(color), blue(background)),
    );
    return rounded === background ? DEFAULT_COLOR : rounded;
  }
}

function roundedChannel(value: number, base: number): number {
  return Math.min(255, Math.max(0, base + Math.round((value - base) / COLOR_STEP) * COLOR_STEP));
}

/** Ink per unit of fullness. It goes by how unevenly the layer is spread, since that is what there is to see. */
function weightOf({ count, halves }: LayerCharacters, occupied: number): number {
  let sum = 0;
  let squares = 0;
  for (let half = 0; half < count * 2; half++) {
    sum += halves[half];
    squares += halves[half] * halves[half];
  }
  // What a typical covered half holds, and the share of the occupied area that the layer would fill at that density.
  const typical = squares / sum;
  const spread = sum / typical / (occupied * 2);
  return (
    (Math.max(BLANKET_WEIGHT, (1 - spread) ** 1.5) * Math.min(MOST_GAIN, Math.sqrt(FULL_HALF / typical))) / FULL_HALF
  );
}
