import type { Rgb } from '../foundation/color.js';
import { DARK_BACKGROUND, type FillMode, TEXT_MODES } from '../render/layer-style.js';

export const PIXEL_MODES = ['sixel', 'kitty'] as const;
export const DISPLAY_MODES = [...TEXT_MODES, ...PIXEL_MODES] as const;
export type DisplayMode = (typeof DISPLAY_MODES)[number];

export function isPixelMode(mode: DisplayMode): mode is (typeof PIXEL_MODES)[number] {
  return mode === 'sixel' || mode === 'kitty';
}

export const GRID_COUNT = 3;

export interface GridSetting {
  /** In micrometres. */
  readonly step: number;
  /** A name in the palette, or empty. */
  readonly color: string;
  readonly shown: boolean;
}

/** The settings of the picture and of point entry. */
export class Canvas {
  mode: DisplayMode = 'braille';
  fill: FillMode = 'tint';
  /** Whether dense pictures are kept light enough for a slow link. */
  thrifty = true;
  /** Levels of placements drawn. */
  depth = Infinity;
  /** In micrometres. */
  step = 0.005;
  /** Wires and polygons follow multiples of this angle; 0 for any. */
  shapeAngle = 0;
  /** Whether the view follows the cursor while points are entered. */
  autopan = true;
  readonly grids: (GridSetting | undefined)[] = [];
  readonly hidden = { labels: false, cellBoxes: true, cellMarks: true, textBoxes: true, textMarks: true };
}

/** What the terminal can show. */
export class Display {
  columns = 80;
  rows = 24;
  background: Rgb = DARK_BACKGROUND;
  /** Enough colours for dim backgrounds. */
  tints = true;
  /** The modes that work here, as far as is known. */
  modes: DisplayMode[] = [...TEXT_MODES];
  /** A character's size in pixels. */
  cellSize = { width: 10, height: 20 };
}
