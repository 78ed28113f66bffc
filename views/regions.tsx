// Which view stands where. Each region is laid out by Ink on its own, so that one that has not changed costs nothing.
import { basename } from 'node:path';
import { currentHints } from '../src/commands/hints.js';
import type { Session } from '../src/commands/session.js';
import { Page } from '../src/editor/dialogs/page.js';
import { PointEntry } from '../src/editor/dialogs/point-entry.js';
import { Prompt } from '../src/editor/dialogs/prompt.js';
import type { Editor } from '../src/editor/editor.js';
import type { Panel } from '../src/editor/panels/panel.js';
import { Results } from '../src/editor/panels/results.js';
import { printable } from '../src/foundation/file-string.js';
import { counted, countText } from '../src/foundation/numbers.js';
import type { Progress } from '../src/foundation/task.js';
import { subtractPoints } from '../src/geometry/point.js';
import { DOTS_ACROSS } from '../src/render/viewport.js';
import { dialogRegions } from './dialog-regions.js';
import { HintLine } from './hint-line.js';
import { fieldOf } from './line-field.js';
import { messageLines } from './message-lines.js';
import { Messages } from './messages.js';
import { cellRow, chosenRowText, layerRow, resultRow, swatchOf } from './panel-rows.js';
import { ProgressLine } from './progress-line.js';
import { PromptLine } from './prompt-line.js';
import type { Rectangle, Region, ScreenLayout } from './screen-layout.js';
import { PanelFrame, PanelLine, type PanelRow } from './side-panel.js';
import { StatusBar } from './status-bar.js';
import { TitleBar } from './title-bar.js';

const LEAST_MESSAGE_COLUMNS = 50;

export interface Activity {
  readonly progress: Progress | undefined;
  readonly isDrawing: boolean;
}

function titleBar(editor: Editor, { isDrawing }: Activity): Region {
  const { document, navigation, canvas, display } = editor;
  const { viewed, trail, inPlace } = navigation;
  const path = [...trail.map(({ cell }) => cell), ...(viewed ? [viewed] : []), ...inPlace.map(({ cell }) => cell)].map(
    ({ name }) => printable(name),
  );
  const placed = editor.editedPlacements;
  const alerts = [
    editor.library.damage && 'CUT OFF',
    document.readOnly && 'read-only',
    document.onDisk && `${document.onDisk} on disk`,
    document.dirty && !document.hasJournal && 'no journal',
    inPlace.length > 0 && `in place: ${counted(placed, 'placement')}`,
  ].filter((alert) => typeof alert === 'string');
  const state = [
    isDrawing && 'drawing…',
    inPlace.length === 0 && placed > 1 && `placed ×${countText(placed)}`,
    `depth ${Number.isFinite(canvas.depth) ? canvas.depth : 'all'}`,
  ]
    .filter(Boolean)
    .join('  ');
  const file = printable(basename(document.path ?? ''));
  return {
    column: 0,
    row: 0,
    columns: display.columns,
    element: (
      <TitleBar width={display.columns} file={file} dirty={document.dirty} path={path} alerts={alerts} state={state} />
    ),
  };
}

function statusBar(editor: Editor): Region {
  const { camera, units, dialogs, selection, display, layers, drawingLayer } = editor;
  const entry = dialogs.open.flatMap((each) => (each instanceof PointEntry ? [each] : [])).at(0);
  const last = entry?.points.at(-1);
  const offset = entry && last && subtractPoints(entry.candidate, last);
  const { text: swatch, color } = swatchOf(editor, drawingLayer);
  const element = (
    <StatusBar
      width={display.columns}
      position={chosenRowText(editor) ?? `x ${units.fixed(camera.cursor.x)}  y ${units.fixed(camera.cursor.y)} um`}
      offset={offset && `dx ${units.fixed(offset.x)}  dy ${units.fixed(offset.y)}`}
      selected={selection.size > 0 ? ` ${countText(selection.size)} selected ` : undefined}
      layer={{ swatch, color, title: printable(layers.title(drawingLayer).replace('.drawing ', ' ')) }}
      step={`step ${units.text(editor.step)}`}
      micronsPerColumn={camera.view.unitsPerDot * DOTS_ACROSS * units.dbu}
    />
  );
  return { column: 0, row: display.rows - 2, columns: display.columns, element };
}

function lastLine(session: Session, { progress }: Activity): Region {
  const { display, dialogs } = session.editor;
  const { top } = dialogs;
  const width = display.columns;
  const at = { column: 0, row: display.rows - 1, columns: width };
  if (progress)
    return {
      ...at,
      element: <ProgressLine width={width} label={printable(progress.label)} fraction={progress.fraction} />,
    };
  const hints = currentHints(session).map(([keys, action]) => [printable(keys), action] as const);
  if (top instanceof Page && top.isFiltering)
    return { ...at, element: <PromptLine width={width} label="filter" hints={hints} {...fieldOf(top.filter)} /> };
  if (top instanceof Prompt)
    return {
      ...at,
      element: (
        <PromptLine
          width={width}
          label={printable(top.options.label)}
          placeholder={top.options.placeholder}
          hints={hints}
          {...fieldOf(top.input)}
        />
      ),
    };
  const pose =
    top instanceof PointEntry && (top.angle !== 0 || top.mirror)
      ? ` (${top.mirror ? 'mirrored, ' : ''}${top.angle} deg)`
      : '';
  return {
    ...at,
    element: (
      <HintLine
        width={width}
        lead={top instanceof PointEntry ? `${top.options.command}: ${top.wanted}${pose}` : undefined}
        hints={hints}
      />
    ),
  };
}

function panel<Row>(
  { column, row, columns, rows }: Rectangle,
  title: string,
  list: Panel<Row>,
  focused: boolean,
  toRow: (row: Row) => PanelRow,
): Region[] {
  const side = column === 0 ? 'left' : 'right';
  const view = list.view(rows - 1);
  // The title of the results counts them, and their headings would be counted too.
  const position =
    list.rows.length >= rows && !(list instanceof Results)
      ? `${countText(list.cursor.at + 1)}/${countText(list.rows.length)}`
      : '';
  const note = list.filter ? `/${printable(list.filter)} (${countText(list.rows.length)})` : position;
  const lines = view.rows.map((each, at) => ({
    column: side === 'left' ? column : column + 1,
    row: row + 1 + at,
    columns: columns - 1,
    element: <PanelLine width={columns - 1} highlighted={focused && at === view.chosen} {...toRow(each)} />,
  }));
  return [
    {
      column,
      row,
      columns,
      element: <PanelFrame width={columns} height={rows} title={title} note={note} focused={focused} side={side} />,
    },
    ...lines,
  ];
}

function panels(editor: Editor, { left, right }: ScreenLayout): Region[] {
  const { focus, results, cellTree, layerList } = editor;
  const showsResults = !results.isEmpty && focus !== 'cells';
  return [
    ...(left && showsResults
      ? panel(left, printable(results.title), results, focus === 'results', (row) => resultRow(editor, row))
      : []),
    ...(left && !showsResults
      ? panel(left, 'Cells', cellTree, focus === 'cells', (row) => cellRow(editor, row, left.columns))
      : []),
    ...(right ? panel(right, 'Layers', layerList, focus === 'layers', (row) => layerRow(editor, row)) : []),
  ];
}

/** Beside the panels where there is room, so that they hide no row. */
function messages(editor: Editor, { body, viewport }: ScreenLayout): Region[] {
  const { column, columns } = editor.dialogs.top || viewport.columns < LEAST_MESSAGE_COLUMNS ? body : viewport;
  const lines = messageLines(editor, columns - 2, Math.max(3, Math.floor(body.rows / 3))).slice(0, body.rows);
  if (lines.length === 0) return [];
  return [{ column, row: body.row + body.rows - lines.length, columns, element: <Messages lines={lines} /> }];
}

/** Later regions lie over earlier ones. */
export function screenRegions(session: Session, layout: ScreenLayout, activity: Activity): Region[] {
  const { editor } = session;
  return [
    titleBar(editor, activity),
    ...panels(editor, layout),
    statusBar(editor),
    lastLine(session, activity),
    ...dialogRegions(editor, layout),
    ...messages(editor, layout),
  ];
}
