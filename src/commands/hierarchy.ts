import { ReticleError } from '../foundation/error.js';
import { counted, countText } from '../foundation/numbers.js';
import type { Task } from '../foundation/task.js';
import { checkFlatSize } from '../formats/output-plan.js';
import { ORIGIN, type Point } from '../geometry/point.js';
import { compose, IDENTITY, poseTransform, type Transform } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import { type Element, repeatedFrom, transformElement } from '../layout/element.js';
import { flatElements, isPlacementHit, query } from '../layout/query.js';
import { memberCount, members } from '../layout/repetition.js';
import type { Editor } from '../editor/editor.js';
import { addElements, followRef, replaceElements } from '../editor/edits.js';
import type { EditContext } from '../editor/navigation.js';
import { pickAt } from '../editor/picking.js';
import { type ElementRef, elementOf } from '../editor/selection.js';
import { type Family, overload } from './family.js';
import { askCell, askPoints } from './questions.js';
import { dropUnselectable, pickReach, wholeSelection } from './selected.js';
import { pointInEdited } from './values.js';

/** The most that one command may add to the layout in memory. `reticle convert --flatten` streams, and has no such limit. */
export const MAX_NEW_ELEMENTS = 20e6;

const enteredThrough = new WeakMap<EditContext, ElementRef>();

/** The smallest placement at a point of `holder`. */
function* placementAt(holder: Cell, point: Point, reach: number): Task<ElementRef> {
  const picks = yield* pickAt(holder, point, { reach, depth: 0, layers: () => false });
  const hit = picks.map((pick) => pick.hit).find(isPlacementHit);
  if (!hit) throw new ReticleError('there is no placed cell at this point');
  return { cell: holder, id: hit.id, member: holder.get(hit.id).repetition && hit.member };
}

/** The cell that a placement places, and where that lies when the placement's own cell lies at `outer`. */
function contextThrough(ref: ElementRef, outer: Transform): EditContext {
  const placement = elementOf(ref);
  if (placement.kind !== 'placement') throw new ReticleError('that element is not a placement');
  const cell = ref.cell.library.cell(placement.cell);
  if (!cell) throw new ReticleError(`cell "${placement.cell}" is missing from this file`);
  const context = { cell, transform: compose(outer, poseTransform(placement)) };
  enteredThrough.set(context, ref);
  return context;
}

/** The placements may have been moved or deleted since. */
function editPrevious(editor: Editor): void {
  const path: EditContext[] = [];
  for (const context of editor.navigation.previous) {
    const entered = enteredThrough.get(context);
    const ref = entered && followRef(entered);
    if (!ref || ref.cell !== (path.at(-1)?.cell ?? editor.navigation.viewed))
      throw new ReticleError(`the placement of "${context.cell.name}" that was edited before is gone`);
    path.push(contextThrough(ref, path.at(-1)?.transform ?? IDENTITY));
  }
  editInPlace(editor, path);
}

function editInPlace(editor: Editor, path: readonly EditContext[]): void {
  editor.navigation.editInPlace(path);
  editor.selection.replace([]);
  const cell = path.at(-1)?.cell;
  if (cell && editor.dialogs.available)
    editor.log.say(`editing ${cell.name} in place: changes affect ${counted(editor.editedPlacements, 'placement')}`);
}

function* pushAt(editor: Editor, point: Point, reach: number): Task<void> {
  const { cell: holder, transform } = editor.navigation.requireEdited();
  const placement = yield* placementAt(holder, pointInEdited(editor, point), reach);
  editInPlace(editor, [...editor.navigation.inPlace, contextThrough(placement, transform)]);
}

function leaveCell(editor: Editor): void {
  const { navigation } = editor;
  if (navigation.inPlace.length > 0) return editInPlace(editor, navigation.inPlace.slice(0, -1));
  const back = navigation.trail.at(-1);
  if (!back)
    throw new ReticleError(
      navigation.viewed?.parents().length
        ? 'this cell was not entered from another; showparents lists where it is placed'
        : 'this is a top cell',
    );
  editor.openCell(back.cell, navigation.trail.slice(0, -1));
  if (back.view) editor.camera.view = back.view;
}

function* group(editor: Editor, name: string): Task<void> {
  const items = wholeSelection(editor);
  if (items.length === 0) throw new ReticleError('nothing is selected to make a cell of');
  const { cell: holder } = editor.navigation.requireEdited();
  const cell = editor.library.addCell(name);
  yield* addElements(cell, items.map(elementOf));
  yield* replaceElements(items, () => []);
  editor.selection.replace([{ cell: holder, id: holder.add({ kind: 'placement', cell: name, origin: ORIGIN }) }]);
}

function* ungroup(editor: Editor): Task<void> {
  const { library } = editor;
  const items = wholeSelection(editor);
  const sizeOf = (element: Element): number =>
    element.kind === 'placement' ? memberCount(element.repetition) * (library.cell(element.cell)?.nextId ?? 0) : 0;
  const count = items.reduce((sum, item) => sum + sizeOf(elementOf(item)), 0);
  if (count > MAX_NEW_ELEMENTS)
    throw new ReticleError(
      `ungrouping would give ${countText(count)} elements; the limit is ${countText(MAX_NEW_ELEMENTS)}`,
    );
  function* contents(element: Element): Generator<Element> {
    const cell = element.kind === 'placement' ? library.cell(element.cell) : undefined;
    if (!cell || element.kind !== 'placement') return yield element;
    for (const { offset } of cell.nextId > 0 ? members(element.repetition) : []) {
      const transform = poseTransform(repeatedFrom(element, offset));
      for (const inner of cell.elements()) yield transformElement(transform, inner);
    }
  }
  const results = yield* replaceElements(items, contents, { dissolved: true });
  editor.selection.replace(results);
  dropUnselectable(editor);
}

function* flatten(editor: Editor): Task<void> {
  const { cell } = editor.navigation.requireEdited();
  checkFlatSize(cell, MAX_NEW_ELEMENTS);
  const missing = cell.dependencies().find((below) => !below.defined);
  if (missing)
    throw new ReticleError(`cell "${missing.name}" is missing from this file, so flattening would lose its placements`);
  const placements = Array.from(
    query(cell, { depth: 0, layers: () => false, placements: true, keepRepetitions: true }),
    ({ id }) => ({ cell, id }),
  );
  function* contents(element: Element): Generator<Element> {
    if (element.kind !== 'placement') return;
    const placed = editor.library.requireCell(element.cell);
    for (const { offset } of placed.bounds() ? members(element.repetition) : [])
      yield* flatElements(placed, { transform: poseTransform(repeatedFrom(element, offset)) });
  }
  yield* replaceElements(placements, contents, { dissolved: true });
  editor.selection.keepOnly(() => true);
}

export const HIERARCHY: Family = {
  title: 'Hierarchy',
  commands: [
    {
      name: 'entercell',
      help: 'Open the cell that is placed under the cursor',
      overloads: [
        overload('void ()', function* ({ editor }) {
          const { navigation, camera } = editor;
          const viewed = navigation.requireViewed();
          const { cell } = contextThrough(yield* placementAt(viewed, camera.cursor, camera.reach), IDENTITY);
          editor.openCell(cell, [...navigation.trail, { cell: viewed, view: camera.view }]);
        }),
      ],
    },
    {
      name: 'leavecell',
      help: 'Go back up to the view you came from',
      overloads: [overload('void ()', ({ editor }) => leaveCell(editor))],
    },
    {
      name: 'showparents',
      help: 'List the cells that place this one, and open one of them',
      overloads: [
        overload('void ()', function* (session) {
          const { editor } = session;
          const cell =
            (editor.focus === 'cells' ? editor.cellTree.chosen?.cell : undefined) ?? editor.navigation.requireViewed();
          if (cell.parents().length === 0) throw new ReticleError(`${cell.name} is a top cell`);
          editor.openCell(yield* askCell(session, `${cell.name} is placed in`, cell.parents()));
        }),
      ],
    },
    {
      name: 'editpush',
      help: 'Edit a placed cell in place, with its surroundings dimmed',
      overloads: [
        overload('void (point at)', ({ editor }, at) => pushAt(editor, editor.units.point(at), 0)),
        overload('void ()', function* ({ editor }) {
          const { points } = yield* askPoints(editor, { command: 'editpush', names: ['a point in the placed cell'] });
          yield* pushAt(editor, points[0], pickReach(editor));
        }),
      ],
    },
    {
      name: 'editpop',
      help: 'Edit the cell one level up from the one edited in place',
      overloads: [
        overload('void ()', ({ editor }) => {
          if (editor.navigation.inPlace.length === 0) throw new ReticleError('no cell is being edited in place');
          editInPlace(editor, editor.navigation.inPlace.slice(0, -1));
        }),
      ],
    },
    {
      name: 'edittop',
      help: 'Stop editing in place',
      overloads: [overload('void ()', ({ editor }) => editInPlace(editor, []))],
    },
    {
      name: 'editprev',
      help: 'Go back to the cell that was edited before',
      overloads: [overload('void ()', ({ editor }) => editPrevious(editor))],
    },
    {
      name: 'group',
      help: 'Turn the selection into a new cell, placed where it was',
      overloads: [overload('void (string name)', ({ editor }, name) => group(editor, name))],
    },
    {
      name: 'ungroup',
      help: 'Replace the selected placements by what their cells hold',
      overloads: [overload('void ()', ({ editor }) => ungroup(editor))],
    },
    {
      name: 'flatten',
      help: 'Replace every placement in the edited cell by its shapes and texts',
      overloads: [overload('void ()', ({ editor }) => flatten(editor))],
    },
  ],
};
