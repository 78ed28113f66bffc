import { ReticleError } from '../foundation/error.js';
import { counted } from '../foundation/numbers.js';
import type { Task } from '../foundation/task.js';
import { type Box, boxAround, boxHoldsBox, boxHoldsPoint, EVERYWHERE, growBox } from '../geometry/box.js';
import { type Point, samePoint } from '../geometry/point.js';
import { keepsAxes, transformBox, transformPoint } from '../geometry/transform.js';
import { type Element, elementPoints, isShape } from '../layout/element.js';
import { elementBounds } from '../layout/query.js';
import type { Editor } from '../editor/editor.js';
import { requireRef } from '../editor/edits.js';
import { elementSummary } from '../editor/inspection.js';
import { elementsInBox, pickAt } from '../editor/picking.js';
import { type ElementRef, elementOf, mustBeFewEnough, storedElement } from '../editor/selection.js';
import { type Family, overload } from './family.js';
import { askBox } from './questions.js';
import { isSelectable, pickReach } from './selected.js';
import { elementInViewed, inRange, intoEdited, pointInEdited, toBox } from './values.js';

const MOST_REPORTED = 1000;
/** In database units: covers the rounding noise of a turned or scaled placement. */
const SLACK = 1e-4;

/** Where Space was last pressed, and what it took. */
const cycles = new WeakMap<Editor, { at: Point; revision: number; position: number; taken: ElementRef | undefined }>();

/** Visits the selectable elements that touch a box of the viewed cell. */
function inBox(
  editor: Editor,
  box: Box,
  visit: (ref: ElementRef, element: Element, inside: boolean) => void,
): Task<void> {
  const { cell, transform } = editor.navigation.requireEdited();
  let count = 0;
  return elementsInBox(cell, growBox(transformBox(intoEdited(editor), box), SLACK), (ref, element, inside) => {
    if (!isSelectable(editor, element)) return;
    mustBeFewEnough(++count);
    // In a cell placed at an odd angle the box is turned, and its upright hull holds too much.
    visit(
      ref,
      element,
      inside &&
        (keepsAxes(transform) ||
          boxHoldsBox(box, elementBounds(editor.library, elementInViewed(editor, elementOf(ref))))),
    );
  });
}

function* selectBox(editor: Editor, box: Box, selects: boolean): Task<ElementRef[]> {
  const found: ElementRef[] = [];
  yield* inBox(editor, box, (ref, _, inside) => inside && found.push(ref));
  return selectRefs(editor, found, selects);
}

function selectRefs({ selection }: Editor, refs: ElementRef[], selects: boolean): ElementRef[] {
  for (const ref of refs) {
    if (selects) selection.add(ref);
    else selection.remove(ref);
  }
  return refs;
}

function selectList(editor: Editor, handles: readonly ElementRef[], selects: boolean): ElementRef[] {
  const { cell } = editor.navigation.requireEdited();
  const refs = handles.map(requireRef);
  const stranger = refs.find((ref) => ref.cell !== cell);
  if (stranger)
    throw new ReticleError(`that element is in cell "${stranger.cell.name}", but "${cell.name}" is being edited`);
  return selectRefs(
    editor,
    refs.filter((ref) => !selects || isSelectable(editor, storedElement(ref))),
    selects,
  );
}

/** From the top down. An array is offered whole and then as its member; other repetitions only as the member. */
function* candidatesAt(editor: Editor, point: Point, reach: number): Task<ElementRef[]> {
  const { cell } = editor.navigation.requireEdited();
  const picks = yield* pickAt(cell, pointInEdited(editor, point), {
    reach,
    depth: 0,
    layers: (layer) => editor.layers.isSelectable(layer),
  });
  const arrays = new Set<number>();
  return picks.flatMap(({ hit: { id, member } }): ElementRef[] => {
    const stored = storedElement({ cell, id });
    if (!isSelectable(editor, stored)) return [];
    if (!stored.repetition) return [{ cell, id }];
    const offersWhole = stored.kind === 'placement' && !('offsets' in stored.repetition) && !arrays.has(id);
    arrays.add(id);
    return offersWhole
      ? [
          { cell, id },
          { cell, id, member },
        ]
      : [{ cell, id, member }];
  });
}

function* selectPoint(editor: Editor, point: Point, selects: boolean): Task<ElementRef[]> {
  const candidates = yield* candidatesAt(editor, editor.units.point(point), 0);
  const found = candidates.find((ref) => {
    const selected = editor.selection.get(ref);
    return selects ? !selected || selected.vertices : selected;
  });
  return selectRefs(editor, found ? [found] : [], selects);
}

function* selectUnderCursor(editor: Editor): Task<void> {
  const { selection, camera, log } = editor;
  const candidates = yield* candidatesAt(editor, camera.cursor, pickReach(editor));
  if (candidates.length === 0) return log.warn('nothing to select here');
  const last = cycles.get(editor);
  const again = last && samePoint(last.at, camera.cursor) && last.revision === selection.revision ? last : undefined;
  if (again?.taken) selection.remove(again.taken);
  const position = again ? (again.position + 1) % candidates.length : 0;
  const ref = candidates[position];
  const taken = selection.get(ref) ? undefined : ref;
  selection.add(ref);
  cycles.set(editor, { at: camera.cursor, revision: selection.revision, position, taken });
  log.say(
    `${candidates.length > 1 ? `${position + 1} of ${candidates.length}: ` : ''}${elementSummary(editor, elementInViewed(editor, elementOf(ref)))}`,
  );
}

/** Texts and placements have no vertices: they count where they lie wholly inside. */
function selectVertices(editor: Editor, box: Box, selects: boolean): Task<void> {
  const { selection, navigation } = editor;
  const { transform } = navigation.requireEdited();
  return inBox(editor, box, (ref, stored, inside) => {
    if (inside) return void selectRefs(editor, [ref], selects);
    if (!isShape(stored)) return;
    const points = elementPoints(elementOf(ref));
    const before = selection.get(ref);
    const wasSelected = (at: number): boolean => before !== undefined && (before.vertices?.has(at) ?? true);
    const chosen = points.flatMap((point, at) =>
      (boxHoldsPoint(growBox(box, SLACK), transformPoint(transform, point)) ? selects : wasSelected(at)) ? [at] : [],
    );
    if (chosen.length === (before ? (before.vertices?.size ?? points.length) : 0)) return;
    selection.remove(ref);
    if (chosen.length > 0) selection.add(chosen.length === points.length ? ref : { ...ref, vertices: new Set(chosen) });
  });
}

function* inAskedBox(editor: Editor, command: string, act: (box: Box) => Task<unknown>): Task<void> {
  yield* act(boxAround(yield* askBox(editor, command)));
}

function selectCommand(name: string, help: string, selects: boolean): Family['commands'][number] {
  return {
    name,
    help,
    overloads: [
      overload('layout list (box area)', ({ editor }, box) => selectBox(editor, toBox(editor, box), selects)),
      overload('layout list (point at)', ({ editor }, point) => selectPoint(editor, point, selects)),
      overload('layout list (layout list elements)', ({ editor }, handles) => selectList(editor, handles, selects)),
      overload('void ()', ({ editor }) => inAskedBox(editor, name, (box) => selectBox(editor, box, selects))),
    ],
  };
}

function vertexCommand(name: string, help: string, selects: boolean): Family['commands'][number] {
  return {
    name,
    help,
    overloads: [
      overload('void (box area)', ({ editor }, box) => selectVertices(editor, toBox(editor, box), selects)),
      overload('void ()', ({ editor }) => inAskedBox(editor, name, (box) => selectVertices(editor, box, selects))),
    ],
  };
}

export const SELECT: Family = {
  title: 'Select',
  commands: [
    selectCommand('select', 'Select what lies wholly inside a box', true),
    selectCommand('unselect', 'Unselect what lies wholly inside a box', false),
    vertexCommand('pselect', 'Select the vertices inside a box, so that moving stretches', true),
    vertexCommand('punselect', 'Unselect the vertices inside a box', false),
    {
      name: 'selecthere',
      help: 'Select under the cursor; again for the next one beneath',
      overloads: [overload('void ()', ({ editor }) => selectUnderCursor(editor))],
    },
    {
      name: 'select_all',
      help: 'Select everything in the edited cell',
      overloads: [overload('void ()', ({ editor }) => selectBox(editor, EVERYWHERE, true))],
    },
    {
      name: 'unselect_all',
      help: 'Select nothing',
      overloads: [overload('void ()', ({ editor }) => editor.selection.replace([]))],
    },
    {
      name: 'selectmask',
      help: 'Set which kinds can be selected: a sum of _lmbox, _lmpoly, _lmwire, _lmtext, _lmref and _lmaref. Gives the old mask',
      overloads: [
        overload('int (int mask)', ({ editor: { selection } }, mask) => {
          const before = selection.mask;
          selection.mask = inRange('the mask', mask, 0, 0xffff);
          return before;
        }),
      ],
    },
    {
      name: 'report_selected',
      help: 'List the selected elements',
      overloads: [
        overload('layout list ()', ({ editor }) => {
          const items = editor.selection.all();
          for (const item of items.slice(0, MOST_REPORTED))
            editor.log.say(
              `${elementSummary(editor, elementInViewed(editor, elementOf(item)))}${item.vertices ? `, ${counted(item.vertices.size, 'vertex', 'vertices')} selected` : ''}`,
            );
          editor.log.say(`${counted(items.length, 'element')} selected`);
          return items.map(({ cell, id, member }) => ({ cell, id, member }));
        }),
      ],
    },
  ],
};
