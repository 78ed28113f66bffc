import { deflateSync } from 'node:zlib';
import type { Image } from '../render/image.js';

const CHUNK = 4096;

interface Area {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Shows the image at the cursor, scaled to a rectangle of cells, in place of any earlier one with that id. */
export function encodeKitty(image: Image, id: number, columns: number, rows: number): string {
  return transmit(image, `a=T,i=${id},c=${columns},r=${rows},C=1`);
}

/** Hands the image to the terminal without showing it. */
export function storeKitty(image: Image, id: number): string {
  return transmit(image, `a=t,i=${id}`);
}

/** Shows an area of a stored image at the cursor, in place of that part as it was. */
export function placeKitty(id: number, part: number, area: Area, columns: number, rows: number): string {
  const source = `x=${area.left},y=${area.top},w=${area.width},h=${area.height}`;
  return `\x1b_Ga=p,i=${id},p=${part},${source},c=${columns},r=${rows},C=1,q=2\x1b\\`;
}

export function unplaceKitty(id: number, part: number): string {
  return `\x1b_Ga=d,d=i,i=${id},p=${part},q=2\x1b\\`;
}

function transmit(image: Image, action: string): string {
  const payload = deflateSync(image.data, { level: 3 }).toString('base64');
  let keys = `${action},f=24,o=z,s=${image.width},v=${image.height},`;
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
