/** A colour as 0xRRGGBB. */
export type Rgb = number;

export const red = (color: Rgb): number => (color >> 16) & 255;
export const green = (color: Rgb): number => (color >> 8) & 255;
export const blue = (color: Rgb): number => color & 255;

export function rgb(r: number, g: number, b: number): Rgb {
  return (r << 16) | (g << 8) | b;
}

/** `from` moved towards `to` by a share between 0 and 1. */
export function mix(from: Rgb, to: Rgb, share: number): Rgb {
  return rgb(
    red(from) + (red(to) - red(from)) * share,
    green(from) + (green(to) - green(from)) * share,
    blue(from) + (blue(to) - blue(from)) * share,
  );
}

/** Perceived brightness, 0 to 255. */
export function luma(color: Rgb): number {
  return 0.3 * red(color) + 0.59 * green(color) + 0.11 * blue(color);
}

export function hexColor(color: Rgb): string {
  return `#${color.toString(16).padStart(6, '0')}`;
}
