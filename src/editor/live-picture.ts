// Keeps the viewport's picture up to date: at once where that is quick, else coarse first and sharp when it is done.
import { mix } from '../foundation/color.js';
import { Cancelled, messageOf } from '../foundation/error.js';
import { runTask, type Task } from '../foundation/task.js';
import { cellExtent } from '../layout/extent.js';
import { BLANK, DEFAULT_COLOR, DIM, Grid } from '../render/grid.js';
import type { Image } from '../render/image.js';
import { findLabels, type Labels } from '../render/labels.js';
import { drawCharacters, drawImage, type Scene } from '../render/picture.js';
import { isPixelMode } from './canvas.js';
import type { Editor } from './editor.js';

/** A picture that takes longer is shown as a draft first. */
const PATIENCE_MS = 45;
const DRAFT_MS = 15;
/** How far the surroundings of a cell edited in place fade. */
const FADE = 0.6;

export interface Picture extends Labels {
  readonly grid: Grid;
  readonly image?: Image;
  readonly isDraft: boolean;
}

const NO_LABELS: Labels = { labels: [], placements: [] };

export class LivePicture {
  private picture: Picture | undefined;
  private key: readonly unknown[] = [];
  private drawing: AbortController | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly onSharpened: () => void,
  ) {}

  /** With `holdsEdits`, edits alone cause no redraw: a running script makes thousands. */
  current(holdsEdits: boolean): Picture {
    const { navigation, camera, canvas, look, display } = this.editor;
    const { center, unitsPerDot } = camera.view;
    const { viewed, inPlace } = navigation;
    const content = holdsEdits ? this.key[0] : viewed && cellExtent(viewed);
    const key = [
      content,
      viewed,
      inPlace,
      center.x,
      center.y,
      unitsPerDot,
      camera.columns,
      camera.rows,
      canvas.mode,
      canvas.depth,
      holdsEdits ? this.key[10] : look,
      display.cellSize,
      ...Object.values(canvas.hidden),
    ];
    if (!this.picture || key.some((part, at) => part !== this.key[at])) {
      this.key = key;
      this.picture = this.start();
    }
    return this.picture;
  }

  private start(): Picture {
    const { camera, navigation, canvas, look, log } = this.editor;
    const blank = { ...NO_LABELS, grid: new Grid(camera.columns, camera.rows), isDraft: false };
    this.drawing?.abort();
    if (!navigation.viewed) return blank;
    const scene = { cell: navigation.viewed, viewport: camera.viewport, depth: canvas.depth, look };
    const task = this.draw(scene, blank);
    try {
      for (const end = performance.now() + PATIENCE_MS; performance.now() < end;) {
        const step = task.next();
        if (step.done) return step.value;
      }
      const draft = isPixelMode(canvas.mode) ? undefined : drawCharacters(scene, canvas.mode, DRAFT_MS).next();
      void this.sharpen(task);
      const sameSize = this.picture?.grid.columns === camera.columns && this.picture.grid.rows === camera.rows;
      return {
        ...blank,
        ...(draft?.done ? { grid: draft.value } : { image: sameSize ? this.picture?.image : undefined }),
        isDraft: true,
      };
    } catch (error) {
      log.say(messageOf(error), 'error');
      return blank;
    }
  }

  private async sharpen(task: Task<Picture>): Promise<void> {
    const { signal } = (this.drawing = new AbortController());
    const { library } = this.editor;
    const { revision } = library;
    const isStale = (): boolean => signal.aborted || library !== this.editor.library || library.revision !== revision;
    // Edits may come between its slices, and it must not read on in tables that they have changed.
    function* whileFresh(): Task<Picture> {
      for (;;) {
        if (isStale()) task.throw(new Cancelled());
        const step = task.next();
        if (step.done) return step.value;
        yield;
      }
    }
    await new Promise((resolve) => setImmediate(resolve));
    try {
      this.picture = await runTask(whileFresh());
    } catch (error) {
      if (signal.aborted) return;
      if (error instanceof Cancelled) this.key = [];
      else this.editor.log.say(messageOf(error), 'error');
      this.picture &&= { ...this.picture, isDraft: false };
    }
    this.onSharpened();
  }

  private *draw(scene: Scene, blank: Picture): Task<Picture> {
    const { canvas, navigation } = this.editor;
    const { hidden } = canvas;
    const edited = navigation.inPlace.at(-1);
    const focus = edited && { ...scene, ...edited };
    let picture = yield* this.paint(scene, blank);
    if (focus) picture = withSurroundingsFaded(yield* this.paint(focus, blank), picture, scene.look.background);
    const outlinesPlacements = !hidden.cellBoxes || !hidden.cellMarks;
    const labels =
      hidden.labels && !outlinesPlacements
        ? NO_LABELS
        : yield* findLabels(focus ?? scene, scene.viewport.unitsPerDot, outlinesPlacements);
    return { ...picture, ...labels, ...(hidden.labels && { labels: [] }) };
  }

  private *paint(scene: Scene, blank: Picture): Task<Picture> {
    const { canvas, camera, display } = this.editor;
    if (!isPixelMode(canvas.mode)) return { ...blank, grid: yield* drawCharacters(scene, canvas.mode) };
    const [width, height] = [camera.columns * display.cellSize.width, camera.rows * display.cellSize.height];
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
