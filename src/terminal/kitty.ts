import { deflateSync } from 'node:zlib';
import type { Image } from '../render/image.js';

const CHUNK = 4096;
/** Under text, and also under any cell that has a background of its own. */
const BELOW_BACKGROUNDS = -(2 ** 30) - 1;

/** Shows the image at the cursor, scaled to a rectangle of cells, in place of any earlier one with that id. */
export function encodeKitty(image: Image, id: number, columns: number, rows: number): string {
  const payload = deflateSync(image.data, { level: 3 }).toString('base64');
  let keys = `a=T,f=24,o=z,s=${image.width},v=${image.height},i=${id},c=${columns},r=${rows},z=${BELOW_BACKGROUNDS},C=1,`;
  let text = '';
  for (let at = 0; at < payload.length; at += CHUNK) {
    text += `\x1b_G${keys}q=2,m=${at + CHUNK < payload.length ? 1 : 0};${payload.slice(at, at + CHUNK)}\x1b\\`;
    keys = '';
  }
  return text;
}

/** Takes the image off the screen and frees its data. */
export function deleteKitty(id: number): string {
  return `\x1b_Ga=d,d=I,i=${id},q=2\x1b\\`;
}
