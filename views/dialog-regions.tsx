// Where pages, pickers and forms stand over the picture.
import { Form } from '../src/editor/dialogs/form.js';
import { Page } from '../src/editor/dialogs/page.js';
import { Picker } from '../src/editor/dialogs/picker.js';
import type { Editor } from '../src/editor/editor.js';
import { printable } from '../src/foundation/file-string.js';
import { characterAt } from '../src/render/viewport.js';
import { DIALOG_COLUMNS, DIALOG_ROWS, FormView, PageView, PickerView } from './dialog-box.js';
import { fieldOf } from './line-field.js';
import type { Region, ScreenLayout } from './screen-layout.js';

const MOST_PICKER_ROWS = 16;
/** Kept free for what is wrong with a form. */
const PROBLEM_ROWS = 2;

const centred = ({ body }: ScreenLayout, columns: number): number => Math.floor((body.columns - columns) / 2);

function rangeText(first: number, shown: number, total: number): string {
  return total > shown ? `${first + 1}-${first + shown} of ${total}` : '';
}

function pageRegion(page: Page, { camera }: Editor, layout: ScreenLayout): Region {
  const { body, viewport } = layout;
  const isSmall = page.size === 'small' && body.rows >= 16;
  const columns = Math.min(body.columns, isSmall ? Math.max(80, viewport.columns) : 120);
  const rows = isSmall ? Math.floor((body.rows - 1) / 2) : body.rows;
  const { lines, first, total } = page.view(columns - DIALOG_COLUMNS, rows - DIALOG_ROWS);
  // A small page keeps clear of the cursor.
  const standsLow = isSmall && characterAt(camera.viewport, camera.cursor).row <= body.rows / 2;
  const title = printable(page.filter.text ? `${page.title} /${page.filter.text}` : page.title);
  return {
    column: centred(layout, columns),
    row: standsLow ? body.row + body.rows - Math.max(1, lines.length) - DIALOG_ROWS : body.row,
    columns,
    element: <PageView width={columns} title={title} note={rangeText(first, lines.length, total)} lines={lines} />,
  };
}

function pickerRegion({ cursor, shown, title, input }: Picker, layout: ScreenLayout): Region {
  const { body } = layout;
  const columns = Math.min(body.columns, 64);
  const [first, end] = cursor.window(shown.length, Math.min(MOST_PICKER_ROWS, body.rows - DIALOG_ROWS - 1));
  const element = (
    <PickerView
      width={columns}
      title={printable(title)}
      note={rangeText(first, end - first, shown.length)}
      field={fieldOf(input)}
      labels={shown.slice(first, end).map(({ label }) => printable(label))}
      chosen={cursor.at - first}
    />
  );
  return { column: centred(layout, columns), row: body.row, columns, element };
}

/** On the side away from the cursor, where the preview is. */
function formRegion(form: Form, { camera }: Editor, { body, viewport }: ScreenLayout): Region {
  const columns = Math.min(body.columns, Math.max(36, Math.min(64, Math.floor(body.columns * 0.42))));
  const room = Math.max(1, body.rows - DIALOG_ROWS - PROBLEM_ROWS);
  const first = Math.max(0, form.at - room + 1);
  const fields = form.fields
    .slice(first, first + room)
    .map((field) => ({ label: field.label, isChoice: field.choices !== undefined, ...fieldOf(form.inputOf(field)) }));
  const element = (
    <FormView
      width={columns}
      title={printable(form.options.title)}
      note={rangeText(first, fields.length, form.fields.length)}
      fields={fields}
      chosen={form.at - first}
      problem={form.problem && printable(form.problem)}
    />
  );
  const hidesCursor = viewport.column + characterAt(camera.viewport, camera.cursor).column < columns;
  return { column: hidesCursor ? body.columns - columns : 0, row: body.row, columns, element };
}

export function dialogRegions(editor: Editor, layout: ScreenLayout): Region[] {
  const { top } = editor.dialogs;
  if (top instanceof Page) return [pageRegion(top, editor, layout)];
  if (top instanceof Picker) return [pickerRegion(top, layout)];
  return top instanceof Form ? [formRegion(top, editor, layout)] : [];
}

/** A dialog learns how many of its rows are in view by being placed. */
export function fitDialog(editor: Editor, layout: ScreenLayout): void {
  dialogRegions(editor, layout);
}
