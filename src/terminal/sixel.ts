import { blue, green, red } from '../foundation/color.js';
import type { IndexedImage } from './quantize.js';

interface Region {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

const BAND = 6;
const NO_DOTS = 0x3f;

/** A region of the image, drawn at the cursor. Pixels below it in its last band are left as they are. */
export function encodeSixel(
  image: IndexedImage,
  { left, top, width, height }: Region = { left: 0, top: 0, width: image.width, height: image.height },
): string {
  const dots = new Uint8Array(image.palette.length * width);
  const ends = new Int32Array(image.palette.length);
  const used = new Set<number>();
  const bands: string[] = [];
  for (let bandTop = 0; bandTop < height; bandTop += BAND) {
    for (let y = 0; y < Math.min(BAND, height - bandTop); y++) {
      const row = (top + bandTop + y) * image.width + left;
      for (let x = 0; x < width; x++) {
        const index = image.indices[row + x];
        dots[index * width + x] |= 1 << y;
        if (ends[index] <= x) ends[index] = x + 1;
      }
    }
    const passes: string[] = [];
    ends.forEach((end, index) => {
      if (end === 0) return;
      const pass = dots.subarray(index * width, index * width + end);
      passes.push(`#${index}${runLengths(pass)}`);
      used.add(index);
      pass.fill(0);
    });
    ends.fill(0);
    bands.push(passes.join('$'));
  }
  const definitions = [...used].map((index) => {
    const percents = [red, green, blue].map((channel) => Math.round(channel(image.palette[index]) / 2.55));
    return `#${index};2;${percents.join(';')}`;
  });
  return `\x1bP0;1q"1;1;${width};${height}${definitions.join('')}${bands.join('-')}\x1b\\`;
}

function runLengths(dots: Uint8Array): string {
  let text = '';
  for (let start = 0, end = 0; start < dots.length; start = end) {
    while (end < dots.length && dots[end] === dots[start]) end++;
    const character = String.fromCharCode(NO_DOTS + dots[start]);
    text += end - start > 3 ? `!${end - start}${character}` : character.repeat(end - start);
  }
  return text;
}
