// Merges Ink's regions and the viewport's picture into one grid. The picture itself never passes through Ink.
import chalk from 'chalk';
import { renderToString } from 'ink';
import type { KeyDispatcher } from '../src/commands/key-dispatcher.js';
import type { Session } from '../src/commands/session.js';
import { isPixelMode } from '../src/editor/canvas.js';
import { Decorations } from '../src/editor/decorations.js';
import { LivePicture } from '../src/editor/live-picture.js';
import { wrapText } from '../src/foundation/text-width.js';
import { DEFAULT_COLOR, Grid, WIDE_TAIL } from '../src/render/grid.js';
import { asciiGlyph } from '../src/terminal/glyphs.js';
import { parseFrame } from '../src/terminal/parse-frame.js';
import type { Frame } from '../src/terminal/screen.js';
import { fitDialog } from './dialog-regions.js';
import { screenRegions } from './regions.js';
import { type Region, screenLayout, SMALLEST_SCREEN } from './screen-layout.js';

// Ink's output goes to our compositor, which reduces the colours to what the terminal has.
chalk.level = 3;

const MOST_CACHED_REGIONS = 600;

export class ScreenComposer {
  private readonly picture: LivePicture;
  private readonly decorations: Decorations;
  /** By component and props, the least recently used first. */
  private readonly rendered = new Map<string, Grid>();

  constructor(
    private readonly session: Session,
    private readonly keys: KeyDispatcher,
    onChange: () => void,
  ) {
    this.picture = new LivePicture(session.editor, onChange);
    this.decorations = new Decorations(session.editor);
  }

  /** Tells the camera and the lists their sizes. Keys need them also when no frame is drawn in between. */
  fit(): void {
    const { editor } = this.session;
    const layout = screenLayout(editor);
    editor.camera.resize(layout.viewport.columns, layout.viewport.rows);
    for (const { cursor } of [editor.cellTree, editor.layerList, editor.results]) cursor.height = layout.body.rows - 1;
    fitDialog(editor, layout);
  }

  frame(): Frame {
    const { session, keys } = this;
    const { display, canvas, navigation } = session.editor;
    if (display.columns < SMALLEST_SCREEN.columns || display.rows < SMALLEST_SCREEN.rows) {
      const text = `Reticle needs a window of at least ${SMALLEST_SCREEN.columns}x${SMALLEST_SCREEN.rows}`;
      return { grid: parseFrame(wrapText(text, display.columns).join('\n'), display.columns, display.rows) };
    }
    this.fit();
    const layout = screenLayout(session.editor);
    const picture = this.picture.current(keys.isBusy);
    const grid = new Grid(display.columns, display.rows);
    if (navigation.viewed)
      grid.paste(this.decorations.over(picture, !keys.isBusy), layout.viewport.column, layout.viewport.row);
    for (const region of screenRegions(session, layout, { progress: keys.progress, isDrawing: picture.isDraft })) {
      // An image shows through cells that have no background.
      const covers =
        picture.image &&
        region.row > 0 &&
        region.row < display.rows - 2 &&
        region.column < layout.viewport.column + layout.viewport.columns &&
        region.column + region.columns > layout.viewport.column;
      const cells = this.render(region);
      grid.paste(covers ? withBackground(cells, display.background) : cells, region.column, region.row);
    }
    if (canvas.mode === 'ascii')
      grid.glyphs.set(grid.glyphs.map((glyph, at, all) => asciiGlyph(glyph === WIDE_TAIL ? all[at - 1] : glyph)));
    return {
      grid,
      image:
        picture.image && isPixelMode(canvas.mode)
          ? { ...layout.viewport, protocol: canvas.mode, image: picture.image }
          : undefined,
    };
  }

  private render({ element, columns }: Region): Grid {
    const key = `${typeof element.type === 'function' ? element.type.name : ''}${columns}${JSON.stringify(element.props)}`;
    let grid = this.rendered.get(key);
    if (!grid) {
      const text = renderToString(element, { columns });
      grid = parseFrame(text, columns, text.split('\n').length);
    }
    this.rendered.delete(key);
    this.rendered.set(key, grid);
    for (const oldest of this.rendered.keys()) {
      if (this.rendered.size <= MOST_CACHED_REGIONS) break;
      this.rendered.delete(oldest);
    }
    return grid;
  }
}

function withBackground(grid: Grid, background: number): Grid {
  const copy = grid.clone();
  copy.backgrounds.set(grid.backgrounds.map((color) => (color === DEFAULT_COLOR ? background : color)));
  return copy;
}
