import { ReticleError } from '../foundation/error.js';
import type { Task } from '../foundation/task.js';
import { ORIGIN, type Point, roundPoint, samePoint, scalePoint, subtractPoints } from '../geometry/point.js';
import { compose, poseTransform, type Transform, transformPoint, translation } from '../geometry/transform.js';
import { type Element, elementPoints, isShape, transformElement } from '../layout/element.js';
import { type Layer, sameLayer } from '../layout/layer.js';
import type { Entered } from '../editor/dialogs/point-entry.js';
import type { Editor } from '../editor/editor.js';
import { addElements, replaceElements } from '../editor/edits.js';
import { elementOf, type Selected } from '../editor/selection.js';
import { sketchElement, type Stroke, transformStrokes } from '../editor/sketch.js';
import { type Family, FLIP_DIRECTIONS, overload } from './family.js';
import { newPolygon, newText, newWire } from './new-elements.js';
import { editProperties } from './properties-form.js';
import { askLayer, askPoints, beginInteractiveEdit } from './questions.js';
import { dropUnselectable, mustHaveSelection, selectionToEdit, wholeSelection } from './selected.js';
import { targetLayer, withinEdited } from './values.js';

const MOST_GHOSTS = 500;

function about(centre: Point, angle: number, mirror: boolean): Transform {
  return compose(poseTransform({ origin: centre, angle, mirror }), translation(scalePoint(centre, -1)));
}

function flipAngle(direction: number): number {
  if (direction !== FLIP_DIRECTIONS._vertical && direction !== FLIP_DIRECTIONS._horizontal)
    throw new ReticleError('the direction must be _vertical or _horizontal');
  return direction === FLIP_DIRECTIONS._vertical ? 0 : 180;
}

function movedPoints(element: Element, vertices: ReadonlySet<number>, transform: Transform): Point[] {
  return elementPoints(element).map((point, at) =>
    vertices.has(at) ? roundPoint(transformPoint(transform, point)) : point,
  );
}

function withPoints(element: Element, points: readonly Point[]): Element {
  if (element.kind === 'path') return { ...element, points: newWire(points, 1, element.layer).points };
  const { properties, gds } = element;
  return isShape(element) ? { ...newPolygon(points, element.layer), properties, gds } : element;
}

function* move(editor: Editor, from: Point, to: Point): Task<void> {
  const items = selectionToEdit(editor);
  if (samePoint(from, to)) return;
  const transform = withinEdited(editor, translation(subtractPoints(to, from)));
  const stretchedTo = new Map<Selected['vertices'], Set<string>>();
  const key = ({ x, y }: Point): string => `${x},${y}`;
  const results = yield* replaceElements(items, (element, { vertices }) => {
    if (!vertices) return [transformElement(transform, element)];
    const points = movedPoints(element, vertices, transform);
    stretchedTo.set(vertices, new Set([...vertices].map((at) => key(points[at]))));
    return [withPoints(element, points)];
  });
  // Stretching can drop or renumber vertices, so the selected ones are found again by where they went.
  const foundAgain = (item: Selected): Selected[] => {
    const places = stretchedTo.get(item.vertices);
    if (!places) return [item];
    const vertices = elementPoints(elementOf(item)).flatMap((point, at) => (places.has(key(point)) ? [at] : []));
    return vertices.length > 0 ? [{ ...item, vertices: new Set(vertices) }] : [];
  };
  editor.selection.replace(results.flatMap(foundAgain));
}

function* copy(editor: Editor, from: Point, to: Point): Task<void> {
  const transform = withinEdited(editor, translation(subtractPoints(to, from)));
  const copies = wholeSelection(editor).map((item) => transformElement(transform, elementOf(item)));
  editor.selection.replace(yield* addElements(editor.navigation.requireEdited().cell, copies));
}

function* changeSelected(editor: Editor, change: (element: Element) => Element): Task<void> {
  editor.selection.replace(yield* replaceElements(wholeSelection(editor), (element) => [change(element)]));
}

function transformSelected(editor: Editor, transform: Transform): Task<void> {
  const local = withinEdited(editor, transform);
  return changeSelected(editor, (element) => transformElement(local, element));
}

/** The selection as it would be after a transform of the viewed cell. */
function ghostOf(editor: Editor): (transform: Transform) => Stroke[] {
  beginInteractiveEdit(editor);
  mustHaveSelection(editor);
  const { transform: toViewed } = editor.navigation.requireEdited();
  const sample = editor.selection
    .sample(MOST_GHOSTS)
    .map((item) => ({ element: elementOf(item), vertices: item.vertices }));
  return (transform) => {
    const local = withinEdited(editor, transform);
    return sample.flatMap(({ element, vertices }) => {
      if (!vertices) return transformStrokes(compose(transform, toViewed), sketchElement(editor.library, element));
      const points = movedPoints(element, vertices, local);
      return transformStrokes(
        toViewed,
        element.kind === 'path' ? sketchElement(editor.library, { ...element, points }) : [{ points, closed: true }],
      );
    });
  };
}

function* drag(editor: Editor, command: string, act: typeof move): Task<void> {
  const ghost = ghostOf(editor);
  const preview = ({ points }: Entered): Stroke[] =>
    points.length < 2 ? [] : [...ghost(translation(subtractPoints(points[1], points[0]))), { points, dashed: true }];
  const { points } = yield* askPoints(editor, { command, names: ['from', 'to'], preview });
  yield* act(editor, points[0], points[1]);
}

function* pivot(editor: Editor, command: string, angle: number, mirror: boolean): Task<void> {
  const ghost = ghostOf(editor);
  const transformOf = (entered: Entered): Transform =>
    compose(about(entered.points[0], entered.angle, entered.mirror), about(entered.points[0], angle, mirror));
  const entered = yield* askPoints(editor, {
    command,
    names: [mirror ? 'a point on the axis' : 'centre'],
    posable: true,
    preview: (now) => ghost(transformOf(now)),
  });
  yield* transformSelected(editor, transformOf(entered));
}

function* changeLayer(editor: Editor, layer: Layer): Task<void> {
  yield* changeSelected(editor, (element) =>
    element.kind === 'placement' || sameLayer(element.layer, layer) ? element : { ...element, layer },
  );
  dropUnselectable(editor);
}

export const EDIT: Family = {
  title: 'Edit',
  repeatable: true,
  commands: [
    {
      name: 'move',
      help: 'Move the selection, or stretch its selected vertices',
      overloads: [
        overload('void (point from, point to)', ({ editor }, from, to) =>
          move(editor, editor.units.point(from), editor.units.point(to)),
        ),
        overload('void ()', ({ editor }) => drag(editor, 'move', move)),
      ],
    },
    {
      name: 'copy',
      help: 'Copy the selection; the copies become selected',
      overloads: [
        overload('void (point from, point to)', ({ editor }, from, to) =>
          copy(editor, editor.units.point(from), editor.units.point(to)),
        ),
        overload('void ()', ({ editor }) => drag(editor, 'copy', copy)),
      ],
    },
    {
      name: 'rotate',
      help: 'Rotate the selection counter-clockwise',
      overloads: [
        overload('void (real angle, point centre)', ({ editor }, angle, centre) =>
          transformSelected(editor, about(editor.units.point(centre), angle, false)),
        ),
        overload('void (real angle)', ({ editor }, angle) => pivot(editor, 'rotate', angle, false)),
        overload('void ()', ({ editor }) => pivot(editor, 'rotate', 90, false)),
      ],
    },
    {
      name: 'flip',
      help: 'Mirror the selection: _horizontal swaps left and right, _vertical top and bottom',
      overloads: [
        overload('void (int direction, point axis)', ({ editor }, direction, axis) =>
          transformSelected(editor, about(editor.units.point(axis), flipAngle(direction), true)),
        ),
        overload('void (int direction)', ({ editor }, direction) => pivot(editor, 'flip', flipAngle(direction), true)),
      ],
    },
    {
      name: 'delete',
      help: 'Delete the selection',
      overloads: [
        overload('void ()', function* ({ editor }) {
          yield* replaceElements(wholeSelection(editor), () => []);
          editor.selection.replace([]);
        }),
      ],
    },
    {
      name: 'changelayer',
      help: 'Put the selected shapes and texts on another layer',
      overloads: [
        overload('void (layer target)', ({ editor }, layer) => changeLayer(editor, targetLayer(editor, layer))),
        overload('void ()', function* ({ editor }) {
          beginInteractiveEdit(editor);
          mustHaveSelection(editor);
          const { layer: num, datatype: typ } = yield* askLayer(editor, 'Move to layer');
          yield* changeLayer(editor, targetLayer(editor, { num, typ }));
        }),
      ],
    },
    {
      name: 'changeref',
      help: 'Make the selected placements place another cell',
      overloads: [
        overload('void (string cell)', ({ editor }, name) => {
          const cell = editor.library.requireCell(name).name;
          return changeSelected(editor, (element) =>
            element.kind === 'placement' && element.cell !== cell ? { ...element, cell } : element,
          );
        }),
      ],
    },
    {
      name: 'changestr',
      help: 'Change the selected texts',
      overloads: [
        overload('void (string text)', ({ editor }, text) =>
          changeSelected(editor, (element) =>
            element.kind === 'text' && element.text !== text
              ? { ...element, text: newText(text, { origin: ORIGIN }, element.layer).text }
              : element,
          ),
        ),
      ],
    },
    {
      name: 'properties',
      help: 'Edit the properties of the selected element in a form',
      overloads: [overload('void ()', ({ editor }) => editProperties(editor))],
    },
  ],
};
