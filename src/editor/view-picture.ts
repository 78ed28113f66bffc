// The viewport's picture for one view, with all that the editor's settings put in it but the overlays.
import { mix } from '../foundation/color.js';
import type { Task } from '../foundation/task.js';
import { BLANK, DEFAULT_COLOR, DIM, Grid } from '../render/grid.js';
import type { Image } from '../render/image.js';
import { findLabels, type Labels } from '../render/labels.js';
import { drawCharacters, drawImage, type Scene } from '../render/picture.js';
import { DOTS_ACROSS, DOTS_DOWN, type Viewport } from '../render/viewport.js';
import { isPixelMode } from './canvas.js';
import type { Editor } from './editor.js';

/** How far the surroundings of a cell edited in place fade. */
const FADE = 0.6;

export interface Picture extends Labels {
  readonly grid: Grid;
  readonly image?: Image;
  readonly isDraft: boolean;
}

const NO_LABELS: Labels = { labels: [], placements: [] };

export function blankPicture({ width, height }: Viewport): Picture {
  return { ...NO_LABELS, grid: new Grid(width / DOTS_ACROSS, height / DOTS_DOWN), isDraft: false };
}

export function* drawPicture(editor: Editor, viewport: Viewport, onPart?: (grid: Grid) => void): Task<Picture> {
  const { canvas, navigation, look } = editor;
  if (!navigation.viewed) return blankPicture(viewport);
  const { hidden } = canvas;
  const scene = { cell: navigation.viewed, viewport, depth: canvas.depth, look };
  const edited = navigation.inPlace.at(-1);
  const focus = edited && { ...scene, ...edited };
  let picture = yield* paint(editor, scene, onPart);
  if (focus) picture = withSurroundingsFaded(yield* paint(editor, focus), picture, look.background);
  const outlinesPlacements = !hidden.cellBoxes || !hidden.cellMarks;
  const labels =
    hidden.labels && !outlinesPlacements
      ? NO_LABELS
      : yield* findLabels(focus ?? scene, viewport.unitsPerDot, outlinesPlacements);
  return { ...picture, ...labels, ...(hidden.labels && { labels: [] }) };
}

function* paint({ canvas, display }: Editor, scene: Scene, onPart?: (grid: Grid) => void): Task<Picture> {
  const blank = blankPicture(scene.viewport);
  if (!isPixelMode(canvas.mode)) return { ...blank, grid: yield* drawCharacters(scene, canvas.mode, onPart) };
  const [width, height] = [blank.grid.columns * display.cellSize.width, blank.grid.rows * display.cellSize.height];
  // Pixels are square but characters are rarely exactly 1:2, so the picture is stretched to stay under the overlays.
  const stretch = (height / scene.viewport.height) * (scene.viewport.width / width);
  const viewport = {
    ...scene.viewport,
    width,
    height,
    stretch,
    unitsPerDot: (scene.viewport.unitsPerDot * scene.viewport.width) / width,
  };
  return { ...blank, image: yield* drawImage({ ...scene, viewport }) };
}

function withSurroundingsFaded(focus: Picture, whole: Picture, background: number): Picture {
  const { grid, image } = focus;
  const faded = (color: number): number => (color === DEFAULT_COLOR ? color : mix(color, background, FADE));
  for (let at = 0; at < grid.glyphs.length && !image; at++) {
    if (grid.glyphs[at] !== BLANK || grid.backgrounds[at] !== DEFAULT_COLOR) continue;
    grid.set(
      at,
      whole.grid.glyphs[at],
      faded(whole.grid.foregrounds[at]),
      faded(whole.grid.backgrounds[at]),
      whole.grid.glyphs[at] === BLANK ? 0 : DIM,
    );
  }
  if (!image || !whole.image) return focus;
  const pixels = Buffer.from(image.data.buffer, image.data.byteOffset, image.data.length);
  const around = Buffer.from(whole.image.data.buffer, whole.image.data.byteOffset, image.data.length);
  for (let at = 0; at < pixels.length; at += 3)
    if (pixels.readUIntBE(at, 3) === background) pixels.writeUIntBE(faded(around.readUIntBE(at, 3)), at, 3);
  return focus;
}
