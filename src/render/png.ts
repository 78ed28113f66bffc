import { encode } from 'fast-png';
import type { Task } from '../foundation/task.js';
import { boxAround } from '../geometry/box.js';
import { textPolygons } from '../geometry/text-polygons.js';
import { CELL_BOX_STYLE } from './layer-style.js';
import type { PlacedLabel } from './lettering.js';
import { drawImage, type Scene } from './picture.js';
import { AREA_BITS, Raster, WHOLE_DOT } from './raster.js';
import { PolygonFiller } from './polygon-filler.js';
import type { Image } from './image.js';
import { mix } from '../foundation/color.js';

/** The room that one character of a label has in an image, in pixels. */
export const LETTER_WIDTH = 9;
export const LETTER_HEIGHT = 2 * LETTER_WIDTH;
const CAPITAL_HEIGHT = 10;
const PADDING = 2;
/** How far the picture behind a label fades. */
const BACKING = 0.7;

export function* pngBytes(scene: Scene, labels: readonly PlacedLabel[]): Task<Uint8Array> {
  const image = yield* drawImage(scene);
  for (const label of labels) if (label.text.trim() !== '') drawLabel(image, label, scene.look.background);
  return encode({ ...image, channels: 3 });
}

function drawLabel(image: Image, { text, column, row, color }: PlacedLabel, background: number): void {
  const outlines = textPolygons(text.replace('…', '.'), CAPITAL_HEIGHT);
  const size = boxAround(outlines.flat());
  const raster = new Raster().reset(Math.ceil(size.right) + 2 * PADDING, Math.ceil(size.top) + 2 * PADDING, 0);
  const plane = raster.plane(CELL_BOX_STYLE.id);
  const filler = new PolygonFiller();
  for (const outline of outlines) {
    filler.begin(outline.length);
    for (const { x, y } of outline) filler.add(x + PADDING, raster.height - PADDING - y);
    filler.fill(raster, plane, 0, 0, raster.width, raster.height, 1);
  }
  const pixels = Buffer.from(image.data.buffer, image.data.byteOffset, image.data.length);
  const left = Math.max(0, Math.round((column + text.length / 2) * LETTER_WIDTH - raster.width / 2));
  const top = row * LETTER_HEIGHT;
  for (let y = 0; y < raster.height && top + y < image.height; y++) {
    for (let x = 0; x < raster.width && left + x < image.width; x++) {
      const at = ((top + y) * image.width + left + x) * 3;
      const ink = Math.min(1, (raster.words[plane + y * raster.width + x] & AREA_BITS) / WHOLE_DOT);
      pixels.writeUIntBE(mix(mix(pixels.readUIntBE(at, 3), background, BACKING), color, ink), at, 3);
    }
  }
}
