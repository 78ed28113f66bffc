import { rgb, type Rgb } from '../foundation/color.js';
import type { Capabilities } from './capabilities.js';

/** What the terminal has said about itself. A field is absent until it is known. */
export interface Report {
  readonly background?: Rgb;
  readonly sixel?: boolean;
  readonly sixelColors?: number;
  readonly kitty?: boolean;
  /** In pixels. */
  readonly cellSize?: { readonly width: number; readonly height: number };
  readonly repeat?: boolean;
}

const BACKGROUND_QUERY = '\x1b]11;?\x1b\\';
const ATTRIBUTES_QUERY = '\x1b[c';
const KITTY_QUERY = '\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\';
const SIXEL_COLORS_QUERY = '\x1b[?1;1;0S';
export const CELL_SIZE_QUERY = '\x1b[16t';
/** Repeats an empty braille cell twice and asks where the cursor is. In row 1 the answer would read as F3. */
const REPEAT_QUERY = '\x1b[2H\u2800\x1b[2b\x1b[6n';
const MAX_CELL_PIXELS = 256;

/** The questions for a screen that is about to be cleared. */
export function probeQueries({ queries, unicode }: Capabilities): string {
  if (queries === 'status') return '';
  const common = BACKGROUND_QUERY + CELL_SIZE_QUERY + SIXEL_COLORS_QUERY + ATTRIBUTES_QUERY;
  return (queries === 'kitty' ? KITTY_QUERY : '') + common + (unicode ? REPEAT_QUERY : '');
}

/** The meaning of a reply, given without its leading Esc and string terminator. */
export function parseReply(reply: string): Report | undefined {
  const color = /^\]11;rgba?:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})/i.exec(reply);
  if (color) return { background: rgb(channel(color[1]), channel(color[2]), channel(color[3])) };
  if (reply.startsWith('_Gi=31')) return { kitty: reply.endsWith(';OK') };
  const numbers = (reply.match(/\d+/g) ?? []).map(Number);
  if (/^\[\?[\d;]+c$/.test(reply)) return { sixel: numbers[0] >= 60 && numbers.includes(4) };
  if (/^\[\?1;0;\d+S$/.test(reply) && numbers[2] >= 2) return { sixelColors: numbers[2] };
  if (/^\[2;\d+R$/.test(reply)) return { repeat: numbers[1] === 4 };
  if (/^\[6;\d+;\d+t$/.test(reply) && numbers.every((pixels) => pixels > 0 && pixels <= MAX_CELL_PIXELS)) {
    return { cellSize: { width: numbers[2], height: numbers[1] } };
  }
  return undefined;
}

function channel(hex: string): number {
  return Math.round((255 * parseInt(hex, 16)) / (16 ** hex.length - 1));
}
