import type { ReactElement } from 'react';
import type { Editor } from '../src/editor/editor.js';

export interface Rectangle {
  readonly column: number;
  readonly row: number;
  readonly columns: number;
  readonly rows: number;
}

/** A view at its place. It is as high as it comes out. */
export interface Region extends Omit<Rectangle, 'rows'> {
  /** Its props must be plain data: they are what tells whether it has changed. */
  readonly element: ReactElement;
}

export interface ScreenLayout {
  /** Everything between the title and the status bar. */
  readonly body: Rectangle;
  readonly viewport: Rectangle;
  readonly left?: Rectangle;
  readonly right?: Rectangle;
}

export const SMALLEST_SCREEN = { columns: 30, rows: 8 };

const LEAST_VIEWPORT_COLUMNS = 10;

export function screenLayout({ display, focus, panelsShown }: Editor): ScreenLayout {
  const columns = Math.max(SMALLEST_SCREEN.columns, display.columns);
  const body = { column: 0, row: 1, columns, rows: Math.max(SMALLEST_SCREEN.rows, display.rows) - 3 };
  const width = Math.min(columns - LEAST_VIEWPORT_COLUMNS, Math.max(28, Math.min(40, Math.round(columns * 0.17))));
  const showsBoth = panelsShown && columns >= 2 * width + LEAST_VIEWPORT_COLUMNS;
  const left = showsBoth || focus === 'cells' || focus === 'results' ? { ...body, columns: width } : undefined;
  const right = showsBoth || focus === 'layers' ? { ...body, column: columns - width, columns: width } : undefined;
  return {
    body,
    left,
    right,
    viewport: { ...body, column: left ? width : 0, columns: columns - (left ? width : 0) - (right ? width : 0) },
  };
}
