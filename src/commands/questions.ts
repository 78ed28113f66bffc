// What interactive commands ask the user.
import { ReticleError } from '../foundation/error.js';
import { counted } from '../foundation/numbers.js';
import type { Task } from '../foundation/task.js';
import { boxAround, boxCorners } from '../geometry/box.js';
import type { Point } from '../geometry/point.js';
import type { Cell } from '../layout/cell.js';
import { type Layer, parseLayer } from '../layout/layer.js';
import { Choice } from '../editor/dialogs/choice.js';
import { Picker } from '../editor/dialogs/picker.js';
import { type Entered, PointEntry, type PointEntryOptions } from '../editor/dialogs/point-entry.js';
import { Prompt } from '../editor/dialogs/prompt.js';
import type { Editor } from '../editor/editor.js';
import { sortedByName } from '../editor/panels/natural-order.js';
import type { Session } from './session.js';

/** For commands that will edit: refuses before any point is entered. */
export function beginInteractiveEdit({ dialogs, document, navigation }: Editor): void {
  dialogs.mustBeAvailable();
  document.mustBeEditable();
  navigation.requireEdited();
}

export function askPoints(editor: Editor, options: PointEntryOptions): Task<Entered> {
  editor.focus = 'view';
  return editor.dialogs.ask(new PointEntry(options, editor.camera, editor.step));
}

/** Two opposite corners. */
export function* askBox(
  editor: Editor,
  command: string,
  check?: (corners: readonly Point[]) => void,
): Task<readonly Point[]> {
  const preview = ({ points }: Entered): { points: Point[]; closed: boolean }[] => [
    { points: boxCorners(boxAround(points)), closed: true },
  ];
  return (yield* askPoints(editor, { command, names: ['first corner', 'second corner'], preview, check })).points;
}

export function* askOutline(
  editor: Editor,
  command: string,
  check?: (corners: readonly Point[]) => void,
): Task<readonly Point[]> {
  const { points } = yield* askPoints(editor, {
    command,
    names: ['first corner', 'next corner'],
    atLeast: 3,
    shapeAngle: editor.canvas.shapeAngle,
    preview: (entered) => [
      { points: entered.points },
      { points: [...entered.points.slice(-1), entered.points[0]], dashed: true },
    ],
    check,
  });
  return points;
}

/** Offers the last answer to the same question, or else `initial`. */
export function askValue<T>(
  { editor, answers }: Session,
  label: string,
  parse: (text: string) => T,
  initial = '',
): Task<T> {
  const remember = (text: string): T => {
    const value = parse(text);
    answers.set(label, text);
    return value;
  };
  return editor.dialogs.ask(new Prompt({ label, offered: answers.get(label) ?? initial, parse: remember }));
}

export function notEmpty(text: string): string {
  if (text === '') throw new ReticleError('type something, or Esc to cancel');
  return text;
}

export function askChoice<Key extends string>(
  { dialogs }: Editor,
  question: string,
  answers: Record<Key, string>,
): Task<Key> {
  return dialogs.ask(new Choice(question, answers));
}

export function* askCell({ editor, answers }: Session, title: string, cells: readonly Cell[]): Task<Cell> {
  editor.dialogs.mustBeAvailable();
  if (cells.length === 0) throw new ReticleError('there is no cell to choose; newcell makes one');
  const items = sortedByName(cells).map((cell) => ({ label: cell.name, value: cell }));
  const cell = yield* editor.dialogs.ask(
    new Picker(`${title} (${counted(cells.length, 'cell')})`, items, answers.get(title)),
  );
  answers.set(title, cell.name);
  return cell;
}

/** One of the cells that can be placed in the edited cell without making a cycle. */
export function askCellToPlace(session: Session): Task<Cell> {
  const above = new Set([session.editor.navigation.requireEdited().cell]);
  for (const cell of above) for (const parent of cell.parents()) above.add(parent);
  return askCell(
    session,
    'Cell to place',
    session.editor.library.cells().filter((cell) => !above.has(cell)),
  );
}

/** A layer's name or numbers, as typed. */
export function typedLayer({ layers }: Editor, text: string): Layer {
  const layer = parseLayer(text) ?? layers.named(text.trim());
  if (!layer) throw new ReticleError(`"${text}" is not a layer; type its name, or numbers like 8/0`);
  return layer;
}

export function askLayer(editor: Editor, title: string): Task<Layer> {
  const { layers, layerList } = editor;
  const items = [...new Set([...layerList.inUse(), ...layers.known()])].map(({ layer }) => ({
    label: layers.title(layer),
    value: layer,
  }));
  return editor.dialogs.ask(
    new Picker(`${title} (or type new numbers, like 8/0)`, items, layers.title(editor.drawingLayer), parseLayer),
  );
}
