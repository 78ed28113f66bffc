import { ReticleError } from '../foundation/error.js';
import { counted, countText } from '../foundation/numbers.js';
import { type Task, wait } from '../foundation/task.js';
import { checkFlatSize } from '../formats/output-plan.js';
import type * as Booleans from '../geometry/boolean.js';
import { boxAround, boxCorners, boxesTouch, boxHoldsBox } from '../geometry/box.js';
import { addPoints, type Point } from '../geometry/point.js';
import { isOrthogonal, type Polygon } from '../geometry/polygon.js';
import type { Cell } from '../layout/cell.js';
import { type Element, isShape, type Shape, shapeOutline } from '../layout/element.js';
import { type Layer, layerText, sameLayer } from '../layout/layer.js';
import { elementBounds, flatElements } from '../layout/query.js';
import { memberCount, members } from '../layout/repetition.js';
import type { Editor } from '../editor/editor.js';
import { addElements, replaceElements, requireRef } from '../editor/edits.js';
import { elementOf, type Selected } from '../editor/selection.js';
import type { TellLayer } from '../tell/value.js';
import { type Family, overload } from './family.js';
import { newBox, newPolygon } from './new-elements.js';
import { askBox, askOutline, beginInteractiveEdit } from './questions.js';
import { mustHaveSelection, wholeSelection } from './selected.js';
import { intoEdited, oneOf, pointInEdited, targetLayer, toLayer, toPoints } from './values.js';

const MAX_SHAPES = 3e6;
const ANY_LAYER = { layer: 0, datatype: 0 };

/** The clipping library is loaded on first use, to keep it out of the start-up time. */
const loadBooleans = (): Task<typeof Booleans> => wait(import('../geometry/boolean.js'));

const polygonsOn = (layer: Layer, polygons: readonly Polygon[]): Element[] =>
  polygons.map((points) => ({ kind: 'polygon', layer, points }));

/** One for each member. */
function outlinesOf(shape: Shape): Polygon[] {
  if (memberCount(shape.repetition) > MAX_SHAPES)
    throw new ReticleError(`a shape is repeated more than ${countText(MAX_SHAPES)} times`);
  const outline = shapeOutline(shape);
  return shape.repetition
    ? Array.from(members(shape.repetition), ({ offset }) => outline.map((point) => addPoints(point, offset)))
    : [outline];
}

export function* layerOutlines(cell: Cell, layer: Layer): Task<Polygon[]> {
  const layers = (other: Layer): boolean => sameLayer(other, layer);
  checkFlatSize(cell, MAX_SHAPES, layers);
  const outlines: Polygon[] = [];
  for (const element of flatElements(cell, { layers })) {
    if (isShape(element) && outlines.push(shapeOutline(element)) % 1000 === 0)
      yield { label: `collecting layer ${layerText(layer)}` };
  }
  return outlines;
}

/** Replaces the selected shapes of each layer by what `operate` makes of them. */
function* perLayer(editor: Editor, operate: (polygons: Polygon[]) => Task<Polygon[]>): Task<void> {
  const { cell } = editor.navigation.requireEdited();
  const layers = new Map<string, { layer: Layer; polygons: Polygon[][] }>();
  const items = wholeSelection(editor);
  const kept = yield* replaceElements(items, (element) => {
    if (!isShape(element)) return [element];
    const group = layers.get(layerText(element.layer)) ?? { layer: element.layer, polygons: [] };
    group.polygons.push(outlinesOf(element));
    layers.set(layerText(element.layer), group);
    return [];
  });
  const results: Selected[][] = [kept];
  for (const { layer, polygons } of layers.values())
    results.push(yield* addElements(cell, polygonsOn(layer, yield* operate(polygons.flat()))));
  editor.selection.replace(results.flat());
}

function* cut(editor: Editor, corners: readonly Point[]): Task<void> {
  const { cell } = editor.navigation.requireEdited();
  const knife = newPolygon(
    corners.map((corner) => pointInEdited(editor, corner)),
    ANY_LAYER,
  ).points;
  const { booleanOp } = yield* loadBooleans();
  const reach = boxAround(knife);
  const isBox = knife.length === 4 && isOrthogonal(knife);
  const insides: Selected[][] = [];
  const split: Selected[] = [];
  const items = wholeSelection(editor);
  for (const [position, item] of items.entries()) {
    if (position % 1000 === 0) yield { label: 'cutting', fraction: position / items.length };
    const shape = elementOf(item);
    const bounds = elementBounds(editor.library, shape);
    if (!isShape(shape) || !boxesTouch(bounds, reach)) continue;
    if (isBox && boxHoldsBox(reach, bounds)) {
      insides.push([item]);
      continue;
    }
    const outlines = outlinesOf(shape);
    const inside = yield* booleanOp('and', outlines, [knife]);
    if (inside.length === 0) continue;
    const outside = yield* booleanOp('not', outlines, [knife]);
    if (outside.length === 0) {
      insides.push([item]);
      continue;
    }
    const pieces = (polygons: Polygon[]): Element[] =>
      polygonsOn(shape.layer, polygons).map((piece) => ({ ...piece, properties: shape.properties }));
    split.push(item);
    insides.push(yield* addElements(cell, pieces(inside)));
    yield* addElements(cell, pieces(outside));
  }
  yield* replaceElements(split, () => []);
  editor.selection.replace(insides.flat().map(requireRef));
}

function* askedCut(editor: Editor, ask: () => Task<readonly Point[]>): Task<void> {
  beginInteractiveEdit(editor);
  mustHaveSelection(editor);
  yield* cut(editor, yield* ask());
}

function* derive(
  editor: Editor,
  target: TellLayer,
  make: (cell: Cell, booleans: typeof Booleans) => Task<Polygon[]>,
): Task<void> {
  const { cell } = editor.navigation.requireEdited();
  const layer = targetLayer(editor, target);
  editor.document.mustBeEditable();
  const added = yield* addElements(cell, polygonsOn(layer, yield* make(cell, yield* loadBooleans())));
  if (editor.dialogs.available)
    editor.log.say(`added ${counted(added.length, 'polygon')} on ${editor.layers.title(layer)}`);
}

function lengthInEdited(editor: Editor, microns: number): number {
  const { xx, yx } = intoEdited(editor);
  return editor.units.length(microns * Math.hypot(xx, yx));
}

export const LOGIC: Family = {
  title: 'Logic',
  repeatable: true,
  commands: [
    {
      name: 'merge',
      help: 'Merge the selected shapes, layer by layer',
      overloads: [
        overload('void ()', function* ({ editor }) {
          yield* perLayer(editor, (yield* loadBooleans()).mergePolygons);
        }),
      ],
    },
    {
      name: 'resize',
      help: 'Grow the selected shapes with mitred corners; a negative distance shrinks them',
      overloads: [
        overload('void (real distance)', function* ({ editor }, distance) {
          const { sizePolygons } = yield* loadBooleans();
          yield* perLayer(editor, (polygons) => sizePolygons(polygons, lengthInEdited(editor, distance)));
        }),
      ],
    },
    {
      name: 'polycut',
      help: 'Split the selected shapes along a polygon; the parts inside stay selected',
      overloads: [
        overload('void (point list corners)', ({ editor }, corners) => cut(editor, toPoints(editor, corners))),
        overload('void ()', ({ editor }) =>
          askedCut(editor, () => askOutline(editor, 'polycut', (corners) => newPolygon(corners, ANY_LAYER))),
        ),
      ],
    },
    {
      name: 'boxcut',
      help: 'Split the selected shapes along a box; the parts inside stay selected',
      overloads: [
        overload('void (box area)', ({ editor }, { p1, p2 }) =>
          cut(editor, boxCorners(newBox(toPoints(editor, [p1, p2]), ANY_LAYER).box)),
        ),
        overload('void ()', ({ editor }) =>
          askedCut(editor, function* () {
            return boxCorners(boxAround(yield* askBox(editor, 'boxcut', (corners) => newBox(corners, ANY_LAYER))));
          }),
        ),
      ],
    },
    {
      name: 'layerop',
      help: 'Add the "and", "or", "not" or "xor" of two layers, taken through the hierarchy',
      overloads: [
        overload('void (string operation, layer a, layer b, layer target)', ({ editor }, name, a, b, target) => {
          const operation = oneOf('the operation', name.toLowerCase(), ['and', 'or', 'not', 'xor'] as const);
          return derive(editor, target, function* (cell, { booleanOp }) {
            return yield* booleanOp(
              operation,
              yield* layerOutlines(cell, toLayer(a)),
              yield* layerOutlines(cell, toLayer(b)),
            );
          });
        }),
      ],
    },
    {
      name: 'layersize',
      help: 'Add a grown or shrunk copy of a layer, taken through the hierarchy',
      overloads: [
        overload('void (layer source, real distance, layer target)', ({ editor }, source, distance, target) =>
          derive(editor, target, function* (cell, { sizePolygons }) {
            return yield* sizePolygons(yield* layerOutlines(cell, toLayer(source)), lengthInEdited(editor, distance));
          }),
        ),
      ],
    },
  ],
};
