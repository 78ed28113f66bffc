import { luma, mix, type Rgb } from '../foundation/color.js';
import type { FillPattern } from '../formats/lyp/patterns.js';
import type { Layer } from '../layout/layer.js';

/** How one layer is drawn. */
export interface LayerStyle {
  /** Its id in the library, or CELL_BOXES. */
  readonly id: number;
  readonly color: Rgb;
  readonly fillColor: Rgb;
  /** From 0 to 1; scales the fill. */
  readonly opacity: number;
  readonly pattern: FillPattern;
  /** Shows its pattern as dots even where other layers are only tinted. */
  readonly stippled: boolean;
  /** Stands for it in ASCII mode. */
  readonly character: string;
}

/** The stand-in layer on which cells below the depth limit are outlined. */
export const CELL_BOXES = -1;

export const CELL_BOX_STYLE: LayerStyle = {
  id: CELL_BOXES,
  color: 0x9098a0,
  fillColor: 0x9098a0,
  opacity: 1,
  pattern: 'hollow',
  stippled: false,
  character: '.',
};

export const TEXT_MODES = ['braille', 'blocks', 'ascii'] as const;
export type TextMode = (typeof TEXT_MODES)[number];

export const FILL_MODES = ['tint', 'solid', 'pattern', 'none'] as const;
export type FillMode = (typeof FILL_MODES)[number];

/** What a picture is drawn on and with. */
export interface Look {
  /** The visible layers, the topmost last. */
  readonly styles: readonly LayerStyle[];
  readonly fill: FillMode;
  readonly background: Rgb;
  /** Whether the terminal has enough colours for dim backgrounds. Without them, density is shown in dots. */
  readonly tints: boolean;
  /** Whether a dense picture gives up backgrounds to be sent in fewer bytes. */
  readonly isThrifty?: boolean;
}

export const DARK_BACKGROUND: Rgb = 0x101010;
export const LIGHT_BACKGROUND: Rgb = 0xffffff;

const LEAST_CONTRAST = 85;

/** The colour, lightened or darkened just enough to be seen on the background. */
export function readableOn(background: Rgb, color: Rgb): Rgb {
  const away = luma(background) < 128 ? 0xffffff : 0x000000;
  const contrast = (luma(color) - luma(background)) * (away ? 1 : -1);
  if (contrast >= LEAST_CONTRAST) return color;
  return mix(color, away, (LEAST_CONTRAST - contrast) / Math.abs(luma(away) - luma(color)));
}

const GOLDEN_TURN = 0.381966;

/** Hues that look evenly apart, which those of the plain colour wheel do not: a third of that is green. */
const HUES = [0xff5a5a, 0xff9440, 0xf0d040, 0x7fdc4a, 0x30d8a8, 0x40c0ff, 0x6484ff, 0xb070ff, 0xff68d0];

/** Depends on the numbers alone, so a layer has the same colour in every file. Neighbouring numbers differ most. */
export function defaultColor({ layer, datatype }: Layer): Rgb {
  const position = ((0.93 + layer * GOLDEN_TURN + datatype * 0.137) % 1) * HUES.length;
  const hue = mix(HUES[Math.floor(position)], HUES[Math.ceil(position) % HUES.length], position % 1);
  return [hue, mix(hue, 0xffffff, 0.35), mix(hue, 0x000000, 0.15)][(layer + datatype + 2) % 3];
}

const CHARACTERS = '#=o%x/\\~:&$s"^v<>zcnuwmaekhdbpqgyfrtji0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ';

export function layerCharacter(position: number): string {
  return CHARACTERS[position % CHARACTERS.length];
}

export function patternHasDot(pattern: FillPattern, x: number, y: number): boolean {
  return typeof pattern === 'string' ? pattern === 'solid' : pattern[y & 31] << (x & 31) < 0;
}
