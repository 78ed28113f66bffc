import { ReticleError } from '../foundation/error.js';
import { expandPath } from '../foundation/expand-path.js';
import { countText, tidy } from '../foundation/numbers.js';
import type { Task } from '../foundation/task.js';
import { boxAround, boxCorners, EMPTY_BOX, growBox, isEmptyBox, uniteBoxes } from '../geometry/box.js';
import { lShape, rectShape, sShape, tShape, uShape, xShape } from '../geometry/letter-shapes.js';
import { addPoints, type Point, roundPoint, scalePoint } from '../geometry/point.js';
import { area, centroid, isOrthogonal, perimeter, type Polygon } from '../geometry/polygon.js';
import { addTips, anchorShape, roundCorners } from '../geometry/shape-edits.js';
import { textPolygons } from '../geometry/text-polygons.js';
import { poseTransform, transformPoint, translation } from '../geometry/transform.js';
import { type Element, isShape, shapeOutline, transformElement } from '../layout/element.js';
import { elementBounds } from '../layout/query.js';
import type { Editor } from '../editor/editor.js';
import { addElements, requireRef } from '../editor/edits.js';
import { type ElementRef, elementOf } from '../editor/selection.js';
import { type Family, overload } from './family.js';
import { MAX_NEW_ELEMENTS } from './hierarchy.js';
import { withOtherLayout } from './import-cells.js';
import { layerOutlines } from './logic.js';
import { addToEdited, checkedGrid, newBox, newPolygon } from './new-elements.js';
import { mustHaveSelection, wholeSelection } from './selected.js';
import { addShapeByForm } from './shape-form.js';
import { aboveZero, elementInViewed, targetLayer, toLayer, toPoints, toTellPoints, withinEdited } from './values.js';

const tidyPoint = ({ x, y }: Point): Point => ({ x: tidy(x), y: tidy(y) });

function someOf(points: Polygon): Polygon {
  if (points.length === 0) throw new ReticleError('the point list is empty');
  return points;
}

/** In the viewed cell's frame if it belongs to the cell edited in place. */
export function elementAsSeen(editor: Editor, handle: ElementRef): Element {
  const ref = requireRef(handle);
  return ref.cell === editor.navigation.edited?.cell ? elementInViewed(editor, elementOf(ref)) : elementOf(ref);
}

function* arrayCopy(editor: Editor, columns: number, rows: number, stepX: number, stepY: number): Task<void> {
  const step = editor.units.point({ x: stepX, y: stepY });
  checkedGrid(columns, rows, { x: step.x, y: 0 }, { x: 0, y: step.y });
  const originals = wholeSelection(editor).map(elementOf);
  const count = originals.length * columns * rows;
  if (count > MAX_NEW_ELEMENTS)
    throw new ReticleError(
      `that would be ${countText(count)} elements; the limit is ${countText(MAX_NEW_ELEMENTS)}, so group them and use cellaref`,
    );
  function* copies(): Generator<Element> {
    for (let at = 1; at < columns * rows && originals.length > 0; at++) {
      const shift = withinEdited(
        editor,
        translation({ x: (at % columns) * step.x, y: Math.floor(at / columns) * step.y }),
      );
      for (const element of originals) yield transformElement(shift, element);
    }
  }
  yield* addElements(editor.navigation.requireEdited().cell, copies());
}

export const SHAPE_FUNCTIONS: Family = {
  title: 'Parametric shapes',
  commands: [
    {
      name: 'rectshape',
      help: 'A rectangle',
      overloads: [overload('point list (real w, real h)', (_, ...sizes) => rectShape(...sizes))],
    },
    {
      name: 'lshape',
      help: 'An L: a leg on the left, a foot along the bottom',
      overloads: [overload('point list (real w, real h, real leg, real foot)', (_, ...sizes) => lShape(...sizes))],
    },
    {
      name: 'tshape',
      help: 'A T: a bar along the top, a centred stem',
      overloads: [overload('point list (real w, real h, real stem, real bar)', (_, ...sizes) => tShape(...sizes))],
    },
    {
      name: 'xshape',
      help: 'A centred cross',
      overloads: [overload('point list (real w, real h, real arm)', (_, ...sizes) => xShape(...sizes))],
    },
    {
      name: 'ushape',
      help: 'A U, open at the top',
      overloads: [overload('point list (real w, real h, real wall)', (_, ...sizes) => uShape(...sizes))],
    },
    {
      name: 'sshape',
      help: 'An S of three bars',
      overloads: [overload('point list (real w, real h, real segment)', (_, ...sizes) => sShape(...sizes))],
    },
    {
      name: 'roundcorners',
      help: 'Round the convex and the concave corners',
      overloads: [
        overload('point list (point list shape, real outer, real inner)', (_, ...args) => roundCorners(...args)),
      ],
    },
    {
      name: 'tips',
      help: 'Add a centred tab to the outermost edges of the sides named by letters of "TBLR"',
      overloads: [
        overload('point list (point list shape, string sides, real depth, real width)', (_, ...args) =>
          addTips(...args),
        ),
      ],
    },
    {
      name: 'anchor',
      help: 'Move a shape so that TL, TR, BL, BR, TS, RS, BS, LS or C of its box lies on a point',
      overloads: [
        overload('point list (point list shape, string where, point at)', (_, points, where, at) =>
          anchorShape(someOf(points), where, at).map(tidyPoint),
        ),
      ],
    },
    {
      name: 'transform',
      help: 'Mirror, turn, scale, then move',
      overloads: [
        overload('point list (point list shape, bind by)', (_, points, { p, rot, flx, sc }) => {
          const transform = poseTransform({
            origin: p,
            angle: rot,
            mirror: flx,
            magnification: aboveZero('the scale', sc),
          });
          return points.map((point) => tidyPoint(transformPoint(transform, point)));
        }),
      ],
    },
    {
      name: 'shapeof',
      help: 'The outline of an element; of a placement, its box',
      overloads: [
        overload('point list (layout element)', ({ editor }, handle) => {
          const element = elementAsSeen(editor, handle);
          return toTellPoints(
            editor,
            isShape(element) ? shapeOutline(element) : boxCorners(elementBounds(editor.library, element)),
          );
        }),
      ],
    },
    {
      name: 'shapesof',
      help: 'The outlines on a layer of a cell in another file, through its hierarchy',
      overloads: [
        overload('point list list (string file, string name, layer source)', ({ editor }, file, name, layer) =>
          withOtherLayout(editor, expandPath(file), function* (library) {
            const outlines = yield* layerOutlines(library.requireCell(name), toLayer(layer));
            return outlines.map((outline) => outline.map((point) => tidyPoint(scalePoint(point, library.dbu))));
          }),
        ),
      ],
    },
    {
      name: 'area',
      help: 'The area enclosed',
      overloads: [overload('real (point list shape)', (_, points) => tidy(area(points)))],
    },
    {
      name: 'perimeter',
      help: 'The length of the closed outline',
      overloads: [overload('real (point list shape)', (_, points) => tidy(perimeter(points)))],
    },
    {
      name: 'centroid',
      help: 'The centre of mass',
      overloads: [overload('point (point list shape)', (_, points) => tidyPoint(centroid(someOf(points))))],
    },
    {
      name: 'bounds',
      help: 'The box around the points',
      overloads: [
        overload('box (point list shape)', (_, points) => {
          const [p1, , p2] = boxCorners(boxAround(someOf(points)));
          return { p1, p2 };
        }),
      ],
    },
    {
      name: 'isorthogonal',
      help: 'Whether every edge is horizontal or vertical',
      overloads: [overload('bool (point list shape)', (_, points) => isOrthogonal(points))],
    },
  ],
};

export const SHAPE_COMMANDS: Family = {
  title: 'Adding parametric shapes',
  repeatable: true,
  commands: [
    {
      name: 'addshape',
      help: 'Choose a parametric shape in a form and place it',
      overloads: [overload('void ()', addShapeByForm)],
    },
    {
      name: 'addtextshape',
      help: 'Add text as polygons',
      overloads: [
        overload(
          'layout list (string text, real height, point origin, layer target)',
          ({ editor }, text, height, origin, target) => {
            const layer = targetLayer(editor, target);
            return textPolygons(text, height).map((outline) =>
              addToEdited(
                editor,
                newPolygon(
                  toPoints(
                    editor,
                    outline.map((point) => addPoints(point, origin)),
                  ),
                  layer,
                ),
              ),
            );
          },
        ),
      ],
    },
    {
      name: 'addbounding',
      help: 'Add the box around the selection',
      overloads: [
        overload('layout (real margin, layer target)', ({ editor }, margin, target) => {
          mustHaveSelection(editor);
          const around = editor.selection
            .all()
            .reduce(
              (box, item) => uniteBoxes(box, elementBounds(editor.library, elementAsSeen(editor, item))),
              EMPTY_BOX,
            );
          const box = growBox(around, editor.units.length(margin));
          if (isEmptyBox(box)) throw new ReticleError('the margin shrinks the box to nothing');
          return addToEdited(editor, newBox(boxCorners(box).map(roundPoint), targetLayer(editor, target)));
        }),
      ],
    },
    {
      name: 'arraycopy',
      help: 'Repeat the selection in columns and rows; the original is the first',
      overloads: [
        overload('void (int columns, int rows, real stepX, real stepY)', ({ editor }, ...grid) =>
          arrayCopy(editor, ...grid),
        ),
      ],
    },
  ],
};
