import { blue, green, red, type Rgb } from '../foundation/color.js';
import type { Image } from './image.js';
import { type LayerStyle, type Look, patternHasDot, readableOn } from './layer-style.js';
import { FAINT_LINE, FULL, MARGIN, NO_LINE, PlaneReader } from './plane-reader.js';
import type { Raster } from './raster.js';

/** How strongly a covered pixel takes the layer's colour. */
const WASH = 0.07;
const TINT = 0.24;
const PATTERN_DOT = 0.55;
/** Features smaller than a pixel show their density instead of a pattern. */
const TEXTURE = 0.6;

const reader = new PlaneReader();

export function blankImage(width: number, height: number, background: Rgb): Image {
  const data = Buffer.alloc(width * height * 3, Buffer.from([red(background), green(background), blue(background)]));
  return { width, height, data };
}

/** Blends one layer of a raster into the rows of the image that start at `top`. */
export function blendLayer(image: Image, top: number, raster: Raster, style: LayerStyle, look: Look): void {
  const plane = raster.drawnPlane(style.id);
  if (plane === undefined) return;
  reader.read(raster, plane);
  const { data, width } = image;
  const lineColor = readableOn(look.background, style.color);
  const fillColor = readableOn(look.background, style.fillColor);
  const hollow = look.fill === 'none' || (style.pattern === 'hollow' && look.fill !== 'solid');
  const patterned =
    typeof style.pattern !== 'string' && (look.fill === 'pattern' || (look.fill === 'tint' && style.stippled));
  const plain = hollow ? 0 : look.fill === 'solid' ? 1 : (patterned ? WASH : TINT) * style.opacity;
  for (let row = 0; row < raster.height - 2 * MARGIN; row++) {
    const start = (row + MARGIN) * raster.width + MARGIN;
    for (let x = 0, fullness = 0, lines = 0; x < width; x++, fullness >>>= 8, lines >>>= 8) {
      if ((x & 3) === 0) {
        fullness = reader.fullness(start + x);
        if (fullness === 0) x += 3;
        else lines = reader.lines(start + x);
      }
      if ((fullness & 255) === 0) continue;
      const full = (fullness & 255) / FULL;
      const line = lines & 255;
      let share: number;
      if (line !== NO_LINE) share = line === FAINT_LINE ? 0.25 + full : 0.9;
      else if (full < 0.9) share = Math.max(plain * full, hollow ? 0 : TEXTURE * full * (1.1 - full));
      else
        share =
          patterned && !hollow && patternHasDot(style.pattern, x, top + row) ? PATTERN_DOT * style.opacity : plain;
      if (look.fill === 'solid') share = 1;
      const color = line === NO_LINE ? fillColor : lineColor;
      const to = ((top + row) * width + x) * 3;
      data[to] += (red(color) - data[to]) * share + 0.5;
      data[to + 1] += (green(color) - data[to + 1]) * share + 0.5;
      data[to + 2] += (blue(color) - data[to + 2]) * share + 0.5;
    }
  }
}
