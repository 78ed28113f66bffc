import { blue, green, mix, red, rgb, type Rgb } from '../foundation/color.js';
import { DEFAULT_COLOR, type GridColor } from './grid.js';
import { FULL_HALF, type LayerCharacters } from './layer-characters.js';
import { type Look, readableOn } from './layer-style.js';

/** What is left of the weight of a layer that is spread evenly over all that is in view, and so tells nothing. */
const BLANKET_WEIGHT = 0.06;
/** A layer that covers little even at its densest, as wires do from afar, is amplified up to this much. */
const MOST_GAIN = 3;
/** How far towards the layers' colour a background goes at most: behind dots, and as a half block. */
const BACKGROUND_STRENGTH = 0.46;
const BLOCK_STRENGTH = 0.9;
const INK_OF_DOTS = 0.4;
/** Hue and strength are rounded apart, so that a faint tint keeps its hue. Fewer colours are far fewer bytes. */
const HUE_STEP = 51;
/** Steps of the square root of the strength, which are even to the eye. */
const STRENGTH_STEP = 0.07;
/** A background that differs from its left neighbour by less than this share of its own contrast takes that one. */
const NEAR_SHARE = 0.2;

/** Per part of a character: weighted red, green and blue, the sum of those weights, and the amount of ink. */
const FIELDS = 5;

/** Blends the layers' fills for each character, or for each half of one. */
export class Tints {
  private readonly sums: Float32Array;
  private readonly background: Rgb;

  constructor(
    layers: readonly LayerCharacters[],
    characters: number,
    private readonly parts: 1 | 2,
    look: Look,
  ) {
    this.sums = new Float32Array(characters * parts * FIELDS);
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

  /** Dots stand for some of the ink themselves, so a lone thin line gets no halo. */
  behind(character: number, hasDots: boolean, left: GridColor): GridColor {
    const color = this.blend(character * FIELDS, BACKGROUND_STRENGTH, hasDots ? INK_OF_DOTS : 0);
    if (color === this.background) return DEFAULT_COLOR;
    return left !== DEFAULT_COLOR && difference(color, left) <= NEAR_SHARE * difference(color, this.background)
      ? left
      : color;
  }

  /** One half block, drawn towards the colour of the outline dots within it. */
  half(character: number, lower: 0 | 1, lineColor: Rgb, lineDots: number): GridColor {
    const at = (character * 2 + lower) * FIELDS;
    const tint = this.blend(at, BLOCK_STRENGTH, 0);
    if (lineDots > 0) return mix(tint, lineColor, lineDots > 2 ? 0.6 : 0.4);
    return tint === this.background ? DEFAULT_COLOR : tint;
  }

  private add({ style, touched, count, halves }: LayerCharacters, weight: number): void {
    const { sums } = this;
    const color = readableOn(this.background, style.fillColor);
    const r = red(color);
    const g = green(color);
    const b = blue(color);
    const inkPerFullness = weight * style.opacity;
    const { parts } = this;
    for (let part = 0; part < count * parts; part++) {
      const to = (parts === 1 ? touched[part] : touched[part >> 1] * 2 + (part & 1)) * FIELDS;
      const ink = inkPerFullness * (parts === 1 ? (halves[part * 2] + halves[part * 2 + 1]) / 2 : halves[part]);
      // Squaring lets the strongest layer set the hue; a plain mean of many layers is grey.
      const say = ink * ink;
      sums[to] += say * r;
      sums[to + 1] += say * g;
      sums[to + 2] += say * b;
      sums[to + 3] += say;
      sums[to + 4] += ink;
    }
  }

  private blend(at: number, strength: number, inkShown: number): Rgb {
    const { sums } = this;
    const say = sums[at + 3];
    const ink = sums[at + 4] - inkShown * Math.max(0, 1 - sums[at + 4]);
    if (say === 0 || ink <= 0) return this.background;
    const steps = 1 / (say * HUE_STEP);
    const hue = rgb(
      Math.round(sums[at] * steps) * HUE_STEP,
      Math.round(sums[at + 1] * steps) * HUE_STEP,
      Math.round(sums[at + 2] * steps) * HUE_STEP,
    );
    const root = Math.round(Math.sqrt(strength * (0.05 + (0.95 * ink) / (ink + 0.9))) / STRENGTH_STEP) * STRENGTH_STEP;
    return mix(this.background, hue, root * root);
  }
}

function difference(a: Rgb, b: Rgb): number {
  return Math.max(Math.abs(red(a) - red(b)), Math.abs(green(a) - green(b)), Math.abs(blue(a) - blue(b)));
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
