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
/** The size of a cell, then the room for a sixel image, from which it can be worked out. */
const CELL_SIZE_QUERY = '\x1b[16t\x1b[?2;1;0S';
/** Repeats an empty braille cell twice and asks where the cursor is. In row 1 the answer would read as F3. */
const REPEAT_QUERY = '\x1b[2H\u2800\x1b[2b\x1b[6n';
const MAX_CELL_PIXELS = 256;

/** By default xterm crops a sixel image, and the room it reports, to this many pixels each way. */
export const LARGEST_SIXEL = 1000;
/** A larger window is measured with an invisible image of this size. */
const YARDSTICK_PIXELS = 900;
const YARDSTICK_ROW = 3;

type Size = NonNullable<Report['cellSize']>;

/** Asks the terminal about itself and collects the replies. */
export class Probe {
  report: Report = {};
  private tellsCellSize = false;
  /** The cell size as far as the room for sixel gives it; 0 where it is being measured. */
  private measuring: Size | undefined;

  /** `ask` sends questions, which may leave marks on the screen. */
  constructor(private readonly ask: (queries: string) => void) {}

  start({ queries, unicode }: Capabilities): void {
    if (queries === 'status') return this.ask('');
    const common = BACKGROUND_QUERY + SIXEL_COLORS_QUERY + ATTRIBUTES_QUERY + CELL_SIZE_QUERY;
    this.ask((queries === 'kitty' ? KITTY_QUERY : '') + common + (unicode ? REPEAT_QUERY : ''));
  }

  /** A change of font comes as a resize. */
  resized(): void {
    if (this.report.cellSize) this.ask(CELL_SIZE_QUERY);
  }

  /** Takes a reply without its leading Esc and string terminator. True if the report has news. */
  receive(reply: string, columns: number, rows: number): boolean {
    const told = parseReply(reply);
    this.tellsCellSize ||= told?.cellSize !== undefined;
    const news = told ?? this.measureCell(reply, columns, rows);
    if (news) this.report = { ...this.report, ...news };
    return news !== undefined;
  }

  /** Debian's xterm draws sixel but will not tell the size of a cell. */
  private measureCell(reply: string, columns: number, rows: number): Report | undefined {
    if (this.tellsCellSize || !this.report.sixel) return undefined;
    const room = /^\[\?2;0;(\d+);(\d+)S$/.exec(reply);
    if (room) {
      const perCell = (pixels: number, cells: number): number =>
        pixels === LARGEST_SIXEL ? 0 : Math.floor(pixels / cells);
      const known = (this.measuring = {
        width: perCell(Number(room[1]), columns),
        height: perCell(Number(room[2]), rows),
      });
      // Mode 8452 leaves the cursor beside the image's last row.
      const image = `\x1bP0;1q"1;1;${known.width ? 1 : YARDSTICK_PIXELS};${known.height ? 1 : YARDSTICK_PIXELS}?\x1b\\`;
      this.ask(`\x1b[${YARDSTICK_ROW}H\x1b[?8452h${image}\x1b[6n\x1b[?8452l`);
    }
    const cursor = /^\[(\d+);(\d+)R$/.exec(reply);
    if (!cursor || !this.measuring) return undefined;
    const fromCells = (cells: number): number => Math.round(YARDSTICK_PIXELS / (cells - 0.5));
    return cellSizeReport(
      this.measuring.width || fromCells(Number(cursor[2]) - 1),
      this.measuring.height || fromCells(Number(cursor[1]) - YARDSTICK_ROW + 1),
    );
  }
}

function cellSizeReport(width: number, height: number): Report | undefined {
  const plausible = [width, height].every((pixels) => pixels > 0 && pixels <= MAX_CELL_PIXELS);
  return plausible ? { cellSize: { width, height } } : undefined;
}

function parseReply(reply: string): Report | undefined {
  const color = /^\]11;rgba?:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})/i.exec(reply);
  if (color) return { background: rgb(channel(color[1]), channel(color[2]), channel(color[3])) };
  if (reply.startsWith('_Gi=31')) return { kitty: reply.endsWith(';OK') };
  const numbers = (reply.match(/\d+/g) ?? []).map(Number);
  if (/^\[\?[\d;]+c$/.test(reply)) return { sixel: numbers[0] >= 60 && numbers.includes(4) };
  if (/^\[\?1;0;\d+S$/.test(reply) && numbers[2] >= 2) return { sixelColors: numbers[2] };
  if (/^\[2;\d+R$/.test(reply)) return { repeat: numbers[1] === 4 };
  return /^\[6;\d+;\d+t$/.test(reply) ? cellSizeReport(numbers[2], numbers[1]) : undefined;
}

function channel(hex: string): number {
  return Math.round((255 * parseInt(hex, 16)) / (16 ** hex.length - 1));
}
