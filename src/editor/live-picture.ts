// Keeps the viewport's picture up to date: at once where that is quick, else coarse first and sharp when it is done.
import { Cancelled, messageOf } from '../foundation/error.js';
import { runTask, type Task } from '../foundation/task.js';
import type { Cell } from '../layout/cell.js';
import { cellExtent } from '../layout/extent.js';
import { redrawnCoarsely } from '../render/draft.js';
import type { Grid } from '../render/grid.js';
import type { Viewport } from '../render/viewport.js';
import { isPixelMode } from './canvas.js';
import { PointEntry } from './dialogs/point-entry.js';
import type { Editor } from './editor.js';
import { blankPicture, drawPicture, type Picture } from './view-picture.js';

/** A picture that takes longer is shown as a draft first. */
const PATIENCE_MS = 60;
/** For the first picture of a cell there is nothing to make a draft of. */
const FIRST_PATIENCE_MS = 90;
/** Where a picture takes this long, the views that are one key away are drawn ahead once the keys have paused. */
const WORTH_DRAWING_AHEAD_MS = 12;
const PAUSE_MS = 50;
const MOST_AHEAD_MS = 1000;
const MOST_KEPT = 24;

const keyOf = ({ center, unitsPerDot, width, height }: Viewport): string =>
  [center.x, center.y, unitsPerDot, width, height].join();

export class LivePicture {
  private shown: { key: string; picture: Picture } | undefined;
  private lastFinished: { picture: Picture; viewport: Viewport; cell: Cell | undefined } | undefined;
  /** All that a picture depends on but the view. */
  private settings: readonly unknown[] = [];
  /** Finished pictures under those settings, by view, the oldest first. */
  private readonly kept = new Map<string, Picture>();
  private isSlow = false;
  private drawing: AbortController | undefined;
  private pause: NodeJS.Timeout | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly onChange: () => void,
  ) {}

  /** With `holdsEdits`, edits alone cause no redraw: a running script makes thousands. */
  current(holdsEdits: boolean): Picture {
    const { navigation, camera, canvas, look, display, focus, dialogs } = this.editor;
    const { viewed, inPlace } = navigation;
    const edited = holdsEdits ? this.settings.slice(0, 2) : [viewed && cellExtent(viewed), look];
    const settings = [
      edited[0],
      edited[1],
      viewed,
      inPlace,
      canvas.mode,
      canvas.depth,
      display.cellSize,
      ...Object.values(canvas.hidden),
    ];
    if (settings.some((part, at) => part !== this.settings[at])) {
      [this.settings, this.shown] = [settings, undefined];
      this.kept.clear();
    }
    const key = keyOf(camera.viewport);
    if (this.shown?.key !== key) this.shown = { key, picture: this.start(camera.viewport) };
    clearTimeout(this.pause);
    if (!this.shown.picture.isDraft) {
      // A key that changes no view still comes before drawing ahead.
      this.drawing?.abort();
      const isLooking = focus === 'view' && (!dialogs.top || dialogs.top instanceof PointEntry);
      if (this.isSlow && isLooking && !holdsEdits && !isPixelMode(canvas.mode))
        this.pause = setTimeout(() => void this.drawAhead(), PAUSE_MS).unref();
    }
    return this.shown.picture;
  }

  private start(viewport: Viewport): Picture {
    const { editor } = this;
    this.drawing?.abort();
    const known = this.kept.get(keyOf(viewport));
    if (known) return this.finished(known, viewport);
    const task = drawPicture(editor, viewport, (grid: Grid) =>
      this.replace(viewport, { ...blankPicture(viewport), grid, isDraft: true }),
    );
    const patience = this.lastFinished?.cell === editor.navigation.viewed ? PATIENCE_MS : FIRST_PATIENCE_MS;
    try {
      for (const start = performance.now(); performance.now() < start + patience;) {
        const step = task.next();
        this.isSlow = performance.now() > start + WORTH_DRAWING_AHEAD_MS;
        if (step.done) return this.finished(step.value, viewport);
      }
    } catch (error) {
      editor.log.say(messageOf(error), 'error');
      this.isSlow = false;
      return blankPicture(viewport);
    }
    void this.sharpen(task, viewport);
    return { ...blankPicture(viewport), ...this.draft(viewport), isDraft: true };
  }

  private finished(picture: Picture, viewport: Viewport): Picture {
    this.lastFinished = { picture, viewport, cell: this.editor.navigation.viewed };
    if (!picture.image) this.keep(picture, viewport);
    return picture;
  }

  private keep(picture: Picture, viewport: Viewport): void {
    this.kept.delete(keyOf(viewport));
    this.kept.set(keyOf(viewport), picture);
    for (const key of [...this.kept.keys()].slice(0, -MOST_KEPT)) this.kept.delete(key);
  }

  /** Made from the last finished picture of the same cell, so that it costs no drawing. */
  private draft(viewport: Viewport): Partial<Picture> {
    const { canvas, navigation, look } = this.editor;
    const last = this.lastFinished;
    if (!last || last.cell !== navigation.viewed) return {};
    if (!isPixelMode(canvas.mode)) return { grid: redrawnCoarsely(last.picture.grid, last.viewport, viewport, look) };
    return last.viewport.width === viewport.width && last.viewport.height === viewport.height
      ? { image: last.picture.image }
      : {};
  }

  private replace(viewport: Viewport, picture: Picture): void {
    if (this.shown?.key === keyOf(viewport)) this.shown.picture = picture;
    this.onChange();
  }

  /** Runs a drawing in slices. Edits may come between them, and it must not read on in tables that they have changed. */
  private async inBackground<T>(task: Task<T>, signal: AbortSignal): Promise<T> {
    const { library } = this.editor;
    const { revision } = library;
    const isStale = (): boolean => signal.aborted || library !== this.editor.library || library.revision !== revision;
    function* whileFresh(): Task<T> {
      for (;;) {
        if (isStale()) task.throw(new Cancelled());
        const step = task.next();
        if (step.done) return step.value;
        yield;
      }
    }
    await new Promise((resolve) => setImmediate(resolve));
    return runTask(whileFresh());
  }

  private async sharpen(task: Task<Picture>, viewport: Viewport): Promise<void> {
    const { signal } = (this.drawing = new AbortController());
    try {
      this.replace(viewport, this.finished(await this.inBackground(task, signal), viewport));
    } catch (error) {
      if (signal.aborted) return;
      if (error instanceof Cancelled) this.shown = undefined;
      else this.editor.log.say(messageOf(error), 'error');
      this.isSlow = false;
      this.replace(viewport, { ...blankPicture(viewport), ...this.shown?.picture, isDraft: false });
    }
  }

  private async drawAhead(): Promise<void> {
    const drawing = (this.drawing = new AbortController());
    const deadline = setTimeout(() => drawing.abort(), MOST_AHEAD_MS).unref();
    try {
      for (const viewport of this.editor.camera.nextViewports()) {
        if (!this.kept.has(keyOf(viewport)))
          this.keep(await this.inBackground(drawPicture(this.editor, viewport), drawing.signal), viewport);
      }
    } catch {
      // If that view is asked for, drawing it again will tell what went wrong.
    }
    clearTimeout(deadline);
  }
}
