// Elements made from a user's numbers, in database units, refusing those that make no sense.
import { ReticleError } from '../foundation/error.js';
import { boxArea, boxAround } from '../geometry/box.js';
import { type Point, roundPoint, samePoint } from '../geometry/point.js';
import { area, crossesItself, simplifyPolygon } from '../geometry/polygon.js';
import { IDENTITY, normalAngle, type Pose, poseTransform, transformVector } from '../geometry/transform.js';
import {
  type BoxElement,
  type Element,
  elementPoints,
  type PathElement,
  type PlacementElement,
  type PolygonElement,
  type TextElement,
  transformElement,
} from '../layout/element.js';
import type { Layer } from '../layout/layer.js';
import type { Editor } from '../editor/editor.js';
import type { ElementRef } from '../editor/selection.js';
import { aboveZero, intoEdited } from './values.js';

const MAX_TEXT_BYTES = 65_000;

export function newBox(corners: readonly Point[], layer: Layer): BoxElement {
  const box = boxAround(corners);
  if (boxArea(box) === 0) throw new ReticleError('the box has no area');
  return { kind: 'box', layer, box };
}

export function newPolygon(corners: readonly Point[], layer: Layer): PolygonElement {
  const points = simplifyPolygon(corners);
  if (points.length >= 3 && crossesItself(points)) throw new ReticleError('the polygon crosses itself');
  if (points.length < 3 || area(points) === 0) throw new ReticleError('the polygon has no area');
  return { kind: 'polygon', layer, points };
}

export function newWire(line: readonly Point[], width: number, layer: Layer): PathElement {
  const points = line.filter((point, at) => at === 0 || !samePoint(point, line[at - 1]));
  if (points.length < 2) throw new ReticleError('a wire needs two different points');
  if (!(width > 0)) throw new ReticleError('the width must be at least one database unit');
  return { kind: 'path', layer, points, width, ends: 'flush' };
}

function checkedPose({ origin, angle = 0, mirror = false, magnification = 1 }: Pose): Required<Pose> {
  return { origin, angle: normalAngle(angle), mirror, magnification: aboveZero('the magnification', magnification) };
}

export function newText(text: string, pose: Pose, layer: Layer): TextElement {
  if (text === '' || text.includes('\0')) throw new ReticleError('a text cannot be empty or hold a NUL character');
  if (Buffer.byteLength(text) > MAX_TEXT_BYTES)
    throw new ReticleError(`a text cannot be longer than ${MAX_TEXT_BYTES} bytes`);
  return { kind: 'text', layer, text, ...checkedPose(pose) };
}

export function newPlacement(cell: string, pose: Pose): PlacementElement {
  return { kind: 'placement', cell, ...checkedPose(pose) };
}

/** The steps are in the placed cell's frame. */
export function newArray(
  cell: string,
  pose: Pose,
  columns: number,
  rows: number,
  columnStep: Point,
  rowStep: Point,
): PlacementElement {
  const turned = (step: Point): Point => roundPoint(transformVector(poseTransform(pose), step));
  return { ...newPlacement(cell, pose), repetition: checkedGrid(columns, rows, turned(columnStep), turned(rowStep)) };
}

export function checkedGrid(
  columns: number,
  rows: number,
  columnStep: Point,
  rowStep: Point,
): NonNullable<Element['repetition']> {
  if (![columns, rows].every((count) => Number.isInteger(count) && count >= 1))
    throw new ReticleError(`columns and rows must be whole numbers from 1, not ${columns} and ${rows}`);
  const isStill = (count: number, { x, y }: Point): boolean => count > 1 && x === 0 && y === 0;
  if (isStill(columns, columnStep) || isStill(rows, rowStep))
    throw new ReticleError('a step of 0 would put the members on top of each other');
  return { columns, rows, columnStep, rowStep };
}

/** Checked again, since the coarser grid of an enlarged cell can leave nothing of a shape. */
function elementInEdited(editor: Editor, element: Element): Element {
  const transform = intoEdited(editor);
  if (transform === IDENTITY) return element;
  const local = transformElement(transform, element);
  if (local.kind === 'box') newBox(elementPoints(local), local.layer);
  if (local.kind === 'polygon') newPolygon(local.points, local.layer);
  if (local.kind === 'path') newWire(local.points, local.width, local.layer);
  return local;
}

/** Adds an element given in the viewed cell's frame to the edited cell. */
export function addToEdited(editor: Editor, element: Element): ElementRef {
  const { cell } = editor.navigation.requireEdited();
  editor.document.mustBeEditable();
  return { cell, id: cell.add(elementInEdited(editor, element)) };
}
