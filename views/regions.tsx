// Which view stands where. Each region is laid out by Ink on its own, so that one that has not changed costs nothing.
import { basename } from 'node:path';
import type { ReactElement } from 'react';
import { currentHints } from '../src/commands/hints.js';
import type { Session } from '../src/commands/session.js';
import { Form } from '../src/editor/dialogs/form.js';
import type { LineInput } from '../src/editor/dialogs/line-input.js';
import { Page } from '../src/editor/dialogs/page.js';
import { Picker } from '../src/editor/dialogs/picker.js';
import { PointEntry } from '../src/editor/dialogs/point-entry.js';
import { Prompt } from '../src/editor/dialogs/prompt.js';
import type { Editor } from '../src/editor/editor.js';
import type { Panel } from '../src/editor/panels/panel.js';
import { printable } from '../src/foundation/file-string.js';
import { counted, countText } from '../src/foundation/numbers.js';
import type { Progress } from '../src/foundation/task.js';
import { subtractPoints } from '../src/geometry/point.js';
import { characterAt, DOTS_ACROSS } from '../src/render/viewport.js';
import { DIALOG_COLUMNS, DIALOG_ROWS, FormView, PageView, PickerView } from './dialog-box.js';
import { HintLine } from './hint-line.js';
import type { LineFieldProps } from './line-field.js';
import { messageLines } from './message-lines.js';
import { Messages } from './messages.js';
import { cellRow, layerRow, resultRow, swatchOf } from './panel-rows.js';
import { ProgressLine } from './progress-line.js';
import { PromptLine } from './prompt-line.js';
import type { Rectangle, ScreenLayout } from './screen-layout.js';
import { PanelFrame, PanelLine, type PanelRow } from './side-panel.js';
import { StatusBar } from './status-bar.js';
import { TitleBar } from './title-bar.js';

export interface Region {
  readonly column: number;
  readonly row: number;
  readonly columns: number;
  /** Its props must be plain data: they are what tells whether it has changed. */
  readonly element: ReactElement;
}

export interface Activity {
  readonly progress: Progress | undefined;
  readonly isDrawing: boolean;
}

function fieldOf({ before, after, offered }: LineInput): Omit<LineFieldProps, 'width'> {
  return { before: printable(before), after: printable(after), offered };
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
      position={`x ${units.fixed(camera.cursor.x)}  y ${units.fixed(camera.cursor.y)} um`}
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
  if (top instanceof Prompt)
    return {
      ...at,
      element: (
        <PromptLine
          width={width}
          label={top.options.label}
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
  const position = list.rows.length >= rows ? `${countText(list.cursor.at + 1)}/${countText(list.rows.length)}` : '';
  const note = list.filter ? `/${printable(list.filter)} ${countText(list.rows.length)}` : position;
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

function dialog({ dialogs: { top }, camera }: Editor, { body, viewport }: ScreenLayout): Region[] {
  const centred = (columns: number): number => Math.floor((body.columns - columns) / 2);
  const cursor = characterAt(camera.viewport, camera.cursor);
  if (top instanceof Page) {
    const isSmall = top.size === 'small' && body.rows >= 16;
    const columns = Math.min(body.columns, isSmall ? Math.max(80, viewport.columns) : 120);
    const { lines, first, total } = top.view(
      columns - DIALOG_COLUMNS,
      (isSmall ? Math.floor(body.rows / 2) : body.rows) - DIALOG_ROWS,
    );
    const note = total > lines.length ? `${first + 1}-${first + lines.length} of ${total}` : '';
    // A small page keeps clear of the cursor.
    const row = isSmall && cursor.row <= body.rows / 2 ? body.row + body.rows - lines.length - DIALOG_ROWS : body.row;
    return [
      {
        column: centred(columns),
        row,
        columns,
        element: <PageView width={columns} title={printable(top.title)} note={note} lines={lines} />,
      },
    ];
  }
  if (top instanceof Picker) {
    const columns = Math.min(body.columns, 64);
    const [first, end] = top.cursor.window(top.shown.length, Math.max(1, Math.min(16, body.rows - DIALOG_ROWS - 1)));
    const labels = top.shown.slice(first, end).map(({ label }) => printable(label));
    return [
      {
        column: centred(columns),
        row: body.row,
        columns,
        element: (
          <PickerView
            width={columns}
            title={printable(top.title)}
            field={fieldOf(top.input)}
            labels={labels}
            chosen={top.cursor.at - first}
          />
        ),
      },
    ];
  }
  if (!(top instanceof Form)) return [];
  const columns = Math.min(body.columns, Math.max(36, Math.min(64, Math.floor(body.columns * 0.42))));
  const room = Math.max(1, body.rows - DIALOG_ROWS - 2);
  const first = Math.max(0, top.at - room + 1);
  const fields = top.fields
    .slice(first, first + room)
    .map((field) => ({ label: field.label, isChoice: field.choices !== undefined, ...fieldOf(top.inputOf(field)) }));
  const column = viewport.column + cursor.column < columns ? body.columns - columns : 0;
  return [
    {
      column,
      row: body.row,
      columns,
      element: (
        <FormView
          width={columns}
          title={printable(top.options.title)}
          fields={fields}
          chosen={top.at - first}
          problem={top.problem && printable(top.problem)}
        />
      ),
    },
  ];
}

function messages(editor: Editor, { body }: ScreenLayout): Region[] {
  const lines = messageLines(editor, body.columns - 2, Math.max(3, Math.floor(body.rows / 3))).slice(0, body.rows);
  return lines.length === 0
    ? []
    : [
        {
          column: 0,
          row: body.row + body.rows - lines.length,
          columns: body.columns,
          element: <Messages lines={lines} />,
        },
      ];
}

/** Later regions lie over earlier ones. */
export function screenRegions(session: Session, layout: ScreenLayout, activity: Activity): Region[] {
  const { editor } = session;
  return [
    titleBar(editor, activity),
    ...panels(editor, layout),
    statusBar(editor),
    lastLine(session, activity),
    ...dialog(editor, layout),
    ...messages(editor, layout),
  ];
}
