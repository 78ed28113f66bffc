import { blue, green, mix, red, rgb, type Rgb } from '../foundation/color.js';
import { DEFAULT_COLOR, type GridColor } from './grid.js';
import { type LayerStyle, type Look, readableOn } from './layer-style.js';

interface TintedLayer {
  readonly style: LayerStyle;
  /** The share covered of each half character: upper, lower. */
  readonly halves: Float32Array;
}

/** What is left of the weight of a layer that covers everything in view, and so tells nothing. */
const BLANKET_WEIGHT = 0.1;
/** How far towards the layers' colour a background goes at most: behind dots, and as a half block. */
const BACKGROUND_STRENGTH = 0.5;
const BLOCK_STRENGTH = 0.85;
/** Backgrounds are rounded to steps of this size. Fewer colours mean far fewer bytes on the wire. */
const COLOR_STEP = 12;

/** Blends the layers' fills for each half character. */
export class Tints {
  /** Per half: weighted red, green and blue, the sum of those weights, and the amount of ink. */
  private readonly sums: Float32Array;
  private readonly background: Rgb;

  constructor(layers: readonly TintedLayer[], characters: number, look: Look) {
    const sums = (this.sums = new Float32Array(characters * 2 * 5));
    this.background = look.background;
    if (!look.tints || look.fill === 'none') return;
    const occupied = new Uint8Array(characters * 2);
    for (const { halves } of layers) for (let at = 0; at < halves.length; at++) if (halves[at] > 0) occupied[at] = 1;
    const occupiedCount = occupied.reduce((sum, value) => sum + value, 0);
    for (const { style, halves } of layers) {
      if (style.pattern === 'hollow') continue;
      let covered = 0;
      for (let at = 0; at < halves.length; at++) covered += halves[at];
      const weight =
        style.opacity * Math.max(layers.length > 1 ? BLANKET_WEIGHT : 0.5, (1 - covered / occupiedCount) ** 2);
      const color = readableOn(look.background, style.fillColor);
      const [r, g, b] = [red(color), green(color), blue(color)];
      for (let at = 0, to = 0; at < halves.length; at++, to += 5) {
        if (halves[at] === 0) continue;
        const ink = weight * halves[at];
        // Squaring lets the strongest layer set the hue; a plain mean of many layers is grey.
        const say = ink * ink + 1e-9;
        sums[to] += say * r;
        sums[to + 1] += say * g;
        sums[to + 2] += say * b;
        sums[to + 3] += say;
        sums[to + 4] += ink;
      }
    }
  }

  behind(character: number): GridColor {
    return this.rounded(this.blend(character * 10, character * 10 + 5, BACKGROUND_STRENGTH));
  }

  /** One half block, drawn towards the colour of the outline dots within it. */
  half(character: number, lower: 0 | 1, lineColor: Rgb, lineDots: number): GridColor {
    const at = character * 10 + lower * 5;
    const tint = this.blend(at, at, BLOCK_STRENGTH);
    return this.rounded(lineDots > 0 ? mix(tint, lineColor, 0.3 + 0.1 * lineDots) : tint);
  }

  private blend(a: number, b: number, strength: number): Rgb {
    const { sums } = this;
    const say = sums[a + 3] + sums[b + 3];
    if (say === 0) return this.background;
    const ink = (sums[a + 4] + sums[b + 4]) / 2;
    const hue = rgb((sums[a] + sums[b]) / say, (sums[a + 1] + sums[b + 1]) / say, (sums[a + 2] + sums[b + 2]) / say);
    return mix(this.background, hue, strength * (0.12 + (0.88 * ink) / (ink + 0.7)));
  }

  private rounded(color: Rgb): GridColor {
    const { background } = this;
    const channel = (of: (color: Rgb) => number): number =>
      Math.min(255, Math.max(0, of(background) + Math.round((of(color) - of(background)) / COLOR_STEP) * COLOR_STEP));
    const rounded = rgb(channel(red), channel(green), channel(blue));
    return rounded === background ? DEFAULT_COLOR : rounded;
  }
}
