import { rgb, type Rgb } from '../foundation/color.js';
import type { Image } from '../render/image.js';
import { squaredDistance } from './palette.js';

export interface IndexedImage {
  readonly width: number;
  readonly height: number;
  readonly palette: readonly Rgb[];
  readonly indices: Uint8Array;
}

const MAX_COLORS = 256;
/** An image with more distinct colours is looked at with four bits a channel, which gives at most this many. */
const MAX_DISTINCT = 4096;

/** The image in at most `limit` colours, exact if it has no more. */
export function quantize(image: Image, limit = MAX_COLORS): IndexedImage {
  const { colors, counts, pixels } = countColors(image, 0xffffff);
  const palette: Rgb[] = [];
  const nearest = new Uint8Array(colors.length);
  const errors = new Float64Array(colors.length).fill(2 ** 20);
  const weights = counts.map((count) => Math.sqrt(count));
  // The colour served worst comes next, so a thin line keeps its hue beside large areas.
  while (palette.length < Math.min(limit, MAX_COLORS, colors.length)) {
    let worst = 0;
    for (let at = 1; at < colors.length; at++)
      if (errors[at] * weights[at] > errors[worst] * weights[worst]) worst = at;
    for (let at = 0; at < colors.length; at++) {
      const error = squaredDistance(colors[at], colors[worst]);
      if (error >= errors[at]) continue;
      errors[at] = error;
      nearest[at] = palette.length;
    }
    palette.push(colors[worst]);
  }
  const indices = new Uint8Array(pixels.length);
  for (let at = 0; at < pixels.length; at++) indices[at] = nearest[pixels[at]];
  return { width: image.width, height: image.height, palette, indices };
}

function countColors(image: Image, mask: number): { colors: Rgb[]; counts: number[]; pixels: Uint16Array } {
  const { data } = image;
  const colors: Rgb[] = [];
  const counts: number[] = [];
  const pixels = new Uint16Array(image.width * image.height);
  const known = new Map<Rgb, number>();
  for (let at = 0, last = -1, index = 0; at < pixels.length; at++) {
    const color = rgb(data[3 * at], data[3 * at + 1], data[3 * at + 2]);
    if (color !== last) {
      last = color;
      index = known.get(color & mask) ?? colors.length;
      if (index === MAX_DISTINCT) return countColors(image, 0xf0f0f0);
      if (index === colors.length) {
        known.set(color & mask, index);
        colors.push(color);
        counts.push(0);
      }
    }
    pixels[at] = index;
    counts[index]++;
  }
  return { colors, counts, pixels };
}
