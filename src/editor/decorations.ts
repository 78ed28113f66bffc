// Everything that is drawn over the picture.
import { luma, mix, type Rgb } from '../foundation/color.js';
import { textWidth } from '../foundation/text-width.js';
import { boxCorners, boxesTouch, EMPTY_BOX, uniteBoxes } from '../geometry/box.js';
import { addPoints, distance, type Point, scalePoint } from '../geometry/point.js';
import { invert, transformBox, transformPoint } from '../geometry/transform.js';
import { type Element, elementPoints } from '../layout/element.js';
import { elementBounds } from '../layout/query.js';
import { type Grid, UNDERLINE } from '../render/grid.js';
import { CELL_BOX_STYLE } from '../render/layer-style.js';
import { placeLabels, writeText } from '../render/lettering.js';
import { DASHED, type LineStyle, Overlay } from '../render/overlay.js';
import { isPixelMode } from './canvas.js';
import { Form } from './dialogs/form.js';
import { PointEntry } from './dialogs/point-entry.js';
import type { Editor } from './editor.js';
import type { Picture } from './view-picture.js';
import { elementOf } from './selection.js';
import { sketchElement, type Stroke, transformStrokes } from './sketch.js';

const CURSOR_COLOR = 0xffe040;
const PREVIEW_COLOR = 0xffe040;
const RULER_COLOR = 0xffa030;
const RESULT_COLOR = 0xff50c8;
const GRID_COLOR = 0x707070;
/** A larger selection is shown by this many of its elements and a box around them. */
const MOST_SKETCHED = 5000;

/** Draws the overlays. Those that rarely change are kept, so that moving the cursor costs next to nothing. */
export class Decorations {
  private steady: { key: readonly unknown[]; grid: Grid } | undefined;

  constructor(private readonly editor: Editor) {}

  over(picture: Picture, withSelection: boolean): Grid {
    const { selection, results, rulers, canvas, layers, dialogs, camera } = this.editor;
    const key = [
      picture,
      withSelection && selection.revision,
      results.current,
      results.groups,
      results.rows,
      rulers,
      layers.revision,
      JSON.stringify(canvas.grids),
    ];
    if (!this.steady || key.some((part, at) => part !== this.steady?.key[at]))
      this.steady = { key, grid: this.drawSteady(picture, withSelection) };
    const grid = this.steady.grid.clone();
    const overlay = this.overlayOn(grid);
    for (const dialog of dialogs.open) {
      if (dialog instanceof Form) drawStrokes(overlay, dialog.strokes, { color: PREVIEW_COLOR, glows: true });
      if (!(dialog instanceof PointEntry)) continue;
      drawStrokes(overlay, dialog.strokes(), { color: PREVIEW_COLOR, glows: true });
      for (const point of dialog.points) overlay.mark(point, 'o', PREVIEW_COLOR);
    }
    if (!(dialogs.top instanceof Form)) overlay.cursor(camera.cursor, CURSOR_COLOR);
    return grid;
  }

  private overlayOn(grid: Grid): Overlay {
    const { camera, canvas, look } = this.editor;
    return new Overlay(grid, camera.viewport, isPixelMode(canvas.mode) ? 'braille' : canvas.mode, look);
  }

  private drawSteady(picture: Picture, withSelection: boolean): Grid {
    const { canvas, layers, units, rulers, look } = this.editor;
    const grid = picture.grid.clone();
    const overlay = this.overlayOn(grid);
    for (const setting of canvas.grids) {
      if (setting?.shown)
        overlay.gridPoints(
          setting.step / units.dbu,
          layers.palette.colors.get(setting.color)?.color ?? mix(look.background, GRID_COLOR, 0.9),
        );
    }
    for (const { box, origin } of picture.placements) {
      if (!canvas.hidden.cellBoxes)
        overlay.line(boxCorners(box), true, { color: CELL_BOX_STYLE.color, dashes: DASHED });
      if (!canvas.hidden.cellMarks) overlay.mark(origin, 'x', CELL_BOX_STYLE.color);
    }
    this.drawLabels(grid, overlay, picture);
    this.drawResults(overlay);
    if (withSelection) this.drawSelection(overlay);
    for (const ruler of rulers) drawStrokes(overlay, rulerStrokes(this.editor, ruler), { color: RULER_COLOR });
    return grid;
  }

  private drawLabels(grid: Grid, overlay: Overlay, { labels }: Picture): void {
    const { camera, canvas, look } = this.editor;
    const { textBoxes, textMarks } = canvas.hidden;
    // With its mark showing, a label stands one row above it.
    const lift = textMarks ? 0 : 1;
    for (const { label, text, column, row, color } of placeLabels(
      labels,
      camera.viewport,
      grid.columns,
      grid.rows,
      look,
      canvas.mode === 'ascii',
    )) {
      const isText = label.layerId !== CELL_BOX_STYLE.id;
      const boxed = isText && !textBoxes;
      writeText(grid, column - Number(boxed), row - (isText ? lift : 0), boxed ? `[${text}]` : text, color);
      if (boxed && row >= lift)
        grid.attributes.fill(
          UNDERLINE,
          (row - lift) * grid.columns + column,
          (row - lift) * grid.columns + column + textWidth(text),
        );
      if (isText && !textMarks) overlay.mark(label.position, '+', color);
    }
  }

  private drawResults(overlay: Overlay): void {
    const { results, navigation, camera } = this.editor;
    const { window } = camera;
    const { current } = results;
    let drawn = 0;
    for (const group of results.groups) {
      for (const result of results.isFolded(group) && current ? [] : group.results) {
        if (
          result === current ||
          result.cell !== navigation.viewed ||
          !boxesTouch(result.box, window) ||
          ++drawn > MOST_SKETCHED
        )
          continue;
        drawStrokes(
          overlay,
          result.strokes.filter(({ text }) => text === undefined),
          { color: RESULT_COLOR },
        );
      }
    }
    if (current?.cell === navigation.viewed && current)
      drawStrokes(overlay, current.strokes, { color: RESULT_COLOR, glows: true, thick: true });
  }

  private drawSelection(overlay: Overlay): void {
    const { selection, navigation, camera, library } = this.editor;
    const transform = navigation.edited?.transform;
    if (!transform || selection.size === 0) return;
    const window = transformBox(invert(transform), camera.window);
    let bounds = EMPTY_BOX;
    for (const item of selection.sample(MOST_SKETCHED)) {
      const element = elementOf(item);
      const box = elementBounds(library, element);
      bounds = uniteBoxes(bounds, box);
      if (!boxesTouch(box, window)) continue;
      const style = this.selectionStyle(element);
      drawStrokes(
        overlay,
        transformStrokes(transform, sketchElement(library, element, window)),
        item.vertices ? { ...style, dashes: DASHED, glows: false } : style,
      );
      for (const at of item.vertices ?? [])
        overlay.mark(transformPoint(transform, elementPoints(element)[at]), 'o', style.color, true);
    }
    if (selection.size > MOST_SKETCHED)
      overlay.line(boxCorners(transformBox(transform, bounds)), true, { color: this.highlightColor(), dashes: DASHED });
  }

  private highlightColor(): Rgb {
    return luma(this.editor.look.background) < 128 ? 0xffffff : 0x000000;
  }

  private selectionStyle(element: Element): LineStyle {
    const { layers } = this.editor;
    const entry = element.kind === 'placement' ? undefined : layers.entry(element.layer);
    const line = entry && layers.palette.lines.get(entry.line);
    if (!line) return { color: this.highlightColor(), glows: true };
    return {
      color: layers.palette.colors.get(line.color)?.color ?? entry.color,
      dashes: line.dashes,
      scale: Math.max(1, line.scale),
      thick: line.width > 2,
      glows: true,
    };
  }
}

/** Each leg with its length. */
export function rulerStrokes({ units }: Editor, points: readonly Point[]): Stroke[] {
  const captions = points.slice(1).map((to, at) => ({
    points: [scalePoint(addPoints(points[at], to), 0.5)],
    text: ` ${units.text(distance(points[at], to))} `,
  }));
  return [{ points }, ...captions];
}

function drawStrokes(overlay: Overlay, strokes: readonly Stroke[], style: LineStyle): void {
  for (const { points, closed = false, dashed, text, color = style.color } of strokes) {
    if (text === undefined) overlay.line(points, closed, { ...style, color, dashes: dashed ? DASHED : style.dashes });
    else overlay.text(points[0], text, color, style.glows);
  }
}
