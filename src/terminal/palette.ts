import { blue, green, red, rgb, type Rgb } from '../foundation/color.js';

const CUBE_START = 16;
const GREY_START = 232;
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];
const NEAREST_LEVEL = Uint8Array.from({ length: 256 }, (_, value) =>
  value < 48 ? 0 : Math.max(1, Math.floor((value - 35) / 40)),
);
/** Theme colours vary; these are typical. */
const PALETTE = Int32Array.from({ length: 256 }, (_, index) => {
  if (index >= GREY_START) return 0x010101 * (8 + 10 * (index - GREY_START));
  if (index === 8) return 0x7f7f7f;
  if (index < CUBE_START) return (index < 8 ? 205 : 255) * rgb(index & 1, (index >> 1) & 1, (index >> 2) & 1);
  const [r, g, b] = [36, 6, 1].map((weight) => CUBE_LEVELS[Math.floor((index - CUBE_START) / weight) % 6]);
  return rgb(r, g, b);
});

export function paletteRgb(index: number): Rgb {
  return PALETTE[index];
}

export function squaredDistance(a: Rgb, b: Rgb): number {
  const r = red(a) - red(b);
  const g = green(a) - green(b);
  const bl = blue(a) - blue(b);
  return r * r + g * g + bl * bl;
}

/** The nearest colour of xterm's cube and grey ramp. */
export function nearestOf256(color: Rgb): number {
  const cube =
    CUBE_START + 36 * NEAREST_LEVEL[red(color)] + 6 * NEAREST_LEVEL[green(color)] + NEAREST_LEVEL[blue(color)];
  const step = ((red(color) + green(color) + blue(color) - 9) / 30) | 0;
  const grey = GREY_START + Math.min(23, step);
  return squaredDistance(color, PALETTE[cube]) <= squaredDistance(color, PALETTE[grey]) ? cube : grey;
}

/** The theme colour of the same hue, however dark; only a colour without hue becomes a grey. */
export function nearestOf16(color: Rgb): number {
  const high = Math.max(red(color), green(color), blue(color));
  const low = Math.min(red(color), green(color), blue(color));
  if (high - low <= high / 5) return high < 48 ? 0 : high < 150 ? 8 : high < 225 ? 7 : 15;
  const middle = (high + low) / 2;
  const hue = (red(color) > middle ? 1 : 0) | (green(color) > middle ? 2 : 0) | (blue(color) > middle ? 4 : 0);
  return high > 215 ? hue + 8 : hue;
}
