import type { Task } from '../foundation/task.js';
import { boxHeight, boxWidth } from '../geometry/box.js';
import { addPoints, type Point } from '../geometry/point.js';
import type { Pose } from '../geometry/transform.js';
import type { Element } from '../layout/element.js';
import { placeholderBox } from '../layout/query.js';
import { Form } from '../editor/dialogs/form.js';
import type { Editor } from '../editor/editor.js';
import type { ElementRef } from '../editor/selection.js';
import { sketchElement } from '../editor/sketch.js';
import { parseLength, parseNumber } from '../editor/typed-point.js';
import type { TellLayer } from '../tell/value.js';
import { type Family, overload } from './family.js';
import { addToEdited, newArray, newBox, newPlacement, newPolygon, newText, newWire } from './new-elements.js';
import {
  askBox,
  askCellToPlace,
  askOutline,
  askPoints,
  askValue,
  beginInteractiveEdit,
  notEmpty,
} from './questions.js';
import type { Session } from './session.js';
import { aboveZero, targetLayer, toPoints } from './values.js';

function addBox(editor: Editor, p1: Point, p2: Point, layer?: TellLayer): ElementRef {
  return addToEdited(editor, newBox(toPoints(editor, [p1, p2]), targetLayer(editor, layer)));
}

function addPolygon(editor: Editor, points: readonly Point[], layer?: TellLayer): ElementRef {
  return addToEdited(editor, newPolygon(toPoints(editor, points), targetLayer(editor, layer)));
}

function addWire(editor: Editor, points: readonly Point[], width: number, layer?: TellLayer): ElementRef {
  return addToEdited(editor, newWire(toPoints(editor, points), editor.units.length(width), targetLayer(editor, layer)));
}

function toPose({ units }: Editor, origin: Point, angle: number, mirror: boolean, magnification: number): Pose {
  return { origin: units.point(origin), angle, mirror, magnification };
}

function* drawBox(editor: Editor, given?: TellLayer): Task<ElementRef> {
  beginInteractiveEdit(editor);
  const layer = targetLayer(editor, given);
  return addToEdited(editor, newBox(yield* askBox(editor, 'addbox', (corners) => newBox(corners, layer)), layer));
}

function* drawPolygon(editor: Editor, given?: TellLayer): Task<ElementRef> {
  beginInteractiveEdit(editor);
  const layer = targetLayer(editor, given);
  return addToEdited(
    editor,
    newPolygon(yield* askOutline(editor, 'addpoly', (corners) => newPolygon(corners, layer)), layer),
  );
}

const toWidth = ({ units }: Editor, microns: number): number =>
  aboveZero('the width', units.length(aboveZero('the width', microns)));

function askWidth(session: Session): Task<number> {
  return askValue(session, 'wire width in um', (text) => toWidth(session.editor, parseLength(text)), '0.2');
}

function* drawWire(session: Session, microns?: number, given?: TellLayer): Task<ElementRef> {
  const { editor } = session;
  beginInteractiveEdit(editor);
  const layer = targetLayer(editor, given);
  const width = microns === undefined ? yield* askWidth(session) : toWidth(editor, microns);
  const { points } = yield* askPoints(editor, {
    command: 'addwire',
    names: ['first point', 'next point'],
    atLeast: 2,
    shapeAngle: editor.canvas.shapeAngle,
    preview: (entered) =>
      sketchElement(editor.library, { kind: 'path', layer, points: entered.points, width, ends: 'flush' }),
  });
  return addToEdited(editor, newWire(points, width, layer));
}

/** Lets the user put down, turn and mirror whatever `make` makes of a pose. */
export function* askPose(editor: Editor, command: string, make: (pose: Pose) => Element[]): Task<Element[]> {
  make({ origin: editor.camera.cursor });
  const { points, angle, mirror } = yield* askPoints(editor, {
    command,
    names: ['position'],
    posable: true,
    preview: (entered) =>
      make({ ...entered, origin: entered.points[0] }).flatMap((element) =>
        sketchElement(editor.library, element, editor.camera.window),
      ),
  });
  return make({ origin: points[0], angle, mirror });
}

function* place(editor: Editor, command: string, make: (pose: Pose) => Element): Task<ElementRef> {
  const [element] = yield* askPose(editor, command, (pose) => [make(pose)]);
  return addToEdited(editor, element);
}

function* placeText(session: Session, given?: string, magnification = 1): Task<ElementRef> {
  const { editor } = session;
  beginInteractiveEdit(editor);
  const layer = targetLayer(editor);
  const text = given ?? (yield* askValue(session, 'text', notEmpty));
  return yield* place(editor, 'addtext', (pose) => newText(text, { ...pose, magnification }, layer));
}

function* placeCell(session: Session, given?: string): Task<ElementRef> {
  const { editor } = session;
  beginInteractiveEdit(editor);
  const { name } = given === undefined ? yield* askCellToPlace(session) : editor.library.requireCell(given);
  return yield* place(editor, 'cellref', (pose) => newPlacement(name, pose));
}

function uprightArray(
  { units }: Editor,
  cell: string,
  columns: number,
  rows: number,
  stepX: number,
  stepY: number,
): (pose: Pose) => Element {
  return (pose) =>
    newArray(cell, pose, columns, rows, units.point({ x: stepX, y: 0 }), units.point({ x: 0, y: stepY }));
}

function* askArray(session: Session): Task<ElementRef> {
  const { editor, answers } = session;
  beginInteractiveEdit(editor);
  const cell = yield* askCellToPlace(session);
  const size = placeholderBox(cell);
  const initial = {
    columns: '2',
    rows: '2',
    'step x': editor.units.text(boxWidth(size)),
    'step y': editor.units.text(boxHeight(size)),
  };
  const key = (label: string): string => `${label} of ${cell.name}`;
  const form = new Form({
    title: `Array of ${cell.name}`,
    fields: () =>
      Object.entries(initial).map(([label, value]) => ({ label, initial: answers.get(key(label)) ?? value })),
    build: (value) => ({
      value,
      make: uprightArray(
        editor,
        cell.name,
        parseNumber(value('columns')),
        parseNumber(value('rows')),
        parseLength(value('step x')),
        parseLength(value('step y')),
      ),
    }),
    preview: ({ make }) => sketchElement(editor.library, make({ origin: editor.camera.cursor }), editor.camera.window),
  });
  const { value, make } = yield* editor.dialogs.ask(form);
  for (const label of Object.keys(initial)) answers.set(key(label), value(label));
  return yield* place(editor, 'cellaref', make);
}

export const ADD: Family = {
  title: 'Add',
  repeatable: true,
  commands: [
    {
      name: 'addbox',
      help: 'Add a box',
      overloads: [
        overload('layout (box area, layer target)', ({ editor }, { p1, p2 }, layer) => addBox(editor, p1, p2, layer)),
        overload('layout (point corner, real width, real height, layer target)', ({ editor }, p, x, y, layer) =>
          addBox(editor, p, addPoints(p, { x, y }), layer),
        ),
        overload('layout (point p1, point p2, layer target)', ({ editor }, p1, p2, layer) =>
          addBox(editor, p1, p2, layer),
        ),
        overload('layout (box area)', ({ editor }, { p1, p2 }) => addBox(editor, p1, p2)),
        overload('layout (point corner, real width, real height)', ({ editor }, p, x, y) =>
          addBox(editor, p, addPoints(p, { x, y })),
        ),
        overload('layout (point p1, point p2)', ({ editor }, p1, p2) => addBox(editor, p1, p2)),
        overload('layout (layer target)', ({ editor }, layer) => drawBox(editor, layer)),
        overload('layout ()', ({ editor }) => drawBox(editor)),
      ],
    },
    {
      name: 'addpoly',
      help: 'Add a polygon',
      overloads: [
        overload('layout (point list corners, layer target)', ({ editor }, points, layer) =>
          addPolygon(editor, points, layer),
        ),
        overload('layout (point list corners)', ({ editor }, points) => addPolygon(editor, points)),
        overload('layout (layer target)', ({ editor }, layer) => drawPolygon(editor, layer)),
        overload('layout ()', ({ editor }) => drawPolygon(editor)),
      ],
    },
    {
      name: 'addwire',
      help: 'Add a wire',
      overloads: [
        overload('layout (point list centre, real width, layer target)', ({ editor }, points, width, layer) =>
          addWire(editor, points, width, layer),
        ),
        overload('layout (point list centre, real width)', ({ editor }, points, width) =>
          addWire(editor, points, width),
        ),
        overload('layout (point list centre)', function* (session, points) {
          const { editor } = session;
          beginInteractiveEdit(editor);
          return addWire(editor, points, editor.units.microns(yield* askWidth(session)));
        }),
        overload('layout (real width, layer target)', (session, width, layer) => drawWire(session, width, layer)),
        overload('layout (real width)', (session, width) => drawWire(session, width)),
        overload('layout ()', (session) => drawWire(session)),
      ],
    },
    {
      name: 'addtext',
      help: 'Add a text label',
      overloads: [
        overload(
          'layout (string text, layer target, point origin, real rotation, bool flipX, real size)',
          ({ editor }, text, layer, ...pose) =>
            addToEdited(editor, newText(text, toPose(editor, ...pose), targetLayer(editor, layer))),
        ),
        overload('layout (string text, real size)', (session, text, size) => placeText(session, text, size)),
        overload('layout ()', (session) => placeText(session)),
      ],
    },
    {
      name: 'cellref',
      help: 'Place a cell',
      overloads: [
        overload(
          'layout (string cell, point origin, real rotation, bool flipX, real scale)',
          ({ editor }, cell, ...pose) => addToEdited(editor, newPlacement(cell, toPose(editor, ...pose))),
        ),
        overload('layout (string cell)', (session, cell) => placeCell(session, cell)),
        overload('layout ()', (session) => placeCell(session)),
      ],
    },
    {
      name: 'cellaref',
      help: 'Place an array of a cell',
      overloads: [
        overload(
          'layout (string cell, point origin, real rotation, bool flipX, real scale, int columns, int rows, real stepX, real stepY)',
          ({ editor }, cell, origin, rotation, flipX, scale, ...grid) =>
            addToEdited(editor, uprightArray(editor, cell, ...grid)(toPose(editor, origin, rotation, flipX, scale))),
        ),
        overload(
          'layout (string cell, point origin, real rotation, bool flipX, real scale, int columns, int rows, point columnStep, point rowStep)',
          ({ editor }, cell, origin, rotation, flipX, scale, columns, rows, columnStep, rowStep) =>
            addToEdited(
              editor,
              newArray(
                cell,
                toPose(editor, origin, rotation, flipX, scale),
                columns,
                rows,
                editor.units.point(columnStep),
                editor.units.point(rowStep),
              ),
            ),
        ),
        overload('layout (string cell, int columns, int rows, real stepX, real stepY)', ({ editor }, cell, ...grid) => {
          beginInteractiveEdit(editor);
          return place(editor, 'cellaref', uprightArray(editor, editor.library.requireCell(cell).name, ...grid));
        }),
        overload('layout ()', askArray),
      ],
    },
  ],
};
