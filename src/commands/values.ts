// Between TELL's values, in micrometres and the viewed cell's frame, and the database's.
import { ReticleError } from '../foundation/error.js';
import { type Box, boxAround } from '../geometry/box.js';
import { type Point, roundPoint, roundToGrid } from '../geometry/point.js';
import { compose, IDENTITY, invert, keepsAxes, type Transform, transformPoint } from '../geometry/transform.js';
import { type Element, transformElement } from '../layout/element.js';
import { type Layer, layerText, MAX_LAYER_NUMBER } from '../layout/layer.js';
import type { Editor } from '../editor/editor.js';
import { fitsGds } from '../editor/layer-maps.js';
import type { TellBox, TellLayer } from '../tell/value.js';

export function toLayer({ num, typ }: TellLayer): Layer {
  if (Math.max(num, typ) > MAX_LAYER_NUMBER)
    throw new ReticleError(`layer and datatype numbers go up to ${MAX_LAYER_NUMBER}`);
  return { layer: num, datatype: typ };
}

export const toTellLayer = ({ layer, datatype }: Layer): TellLayer => ({ num: layer, typ: datatype });

/** The layer for a new shape: the given one, or else the current. */
export function targetLayer(editor: Editor, given?: TellLayer): Layer {
  const layer = given ? toLayer(given) : editor.drawingLayer;
  if (editor.library.format === 'gds' && !fitsGds(layer))
    throw new ReticleError(`layer ${layerText(layer)} does not fit GDSII, whose numbers go up to 65535`);
  return layer;
}

export function toBox({ units }: Editor, { p1, p2 }: TellBox): Box {
  return boxAround([units.point(p1), units.point(p2)]);
}

export function toTellBox({ units }: Editor, { left, bottom, right, top }: Box): TellBox {
  return { p1: units.micronPoint({ x: left, y: bottom }), p2: units.micronPoint({ x: right, y: top }) };
}

export function toPoints({ units }: Editor, points: readonly Point[]): Point[] {
  return points.map((point) => units.point(point));
}

export function toTellPoints({ units }: Editor, points: readonly Point[]): Point[] {
  return points.map((point) => units.micronPoint(point));
}

/** From the viewed cell's frame to the edited cell's. */
export function intoEdited({ navigation }: Editor): Transform {
  const { transform } = navigation.requireEdited();
  return transform === IDENTITY ? IDENTITY : invert(transform);
}

/** A transform of the viewed cell, as it acts within the edited one. A shift is by whole units, so sizes stay exact. */
export function withinEdited(editor: Editor, transform: Transform): Transform {
  const { transform: toViewed } = editor.navigation.requireEdited();
  if (toViewed === IDENTITY) return transform;
  const { xx, xy, yx, yy, dx, dy } = compose(invert(toViewed), compose(transform, toViewed));
  const exact = (factor: number): number =>
    Math.abs(factor - Math.round(factor)) < 1e-12 ? roundToGrid(factor) : factor;
  const local = { xx: exact(xx), xy: exact(xy), yx: exact(yx), yy: exact(yy), dx, dy };
  return keepsAxes(local) ? { ...local, dx: roundToGrid(dx), dy: roundToGrid(dy) } : local;
}

export function pointInEdited(editor: Editor, point: Point): Point {
  return roundPoint(transformPoint(intoEdited(editor), point));
}

export function elementInViewed({ navigation }: Editor, element: Element): Element {
  const { transform } = navigation.requireEdited();
  return transform === IDENTITY ? element : transformElement(transform, element);
}

export function oneOf<T extends string>(what: string, value: string, allowed: readonly T[]): T {
  const found = allowed.find((each) => each === value);
  if (found === undefined) throw new ReticleError(`${what} must be one of ${allowed.join(', ')}, not "${value}"`);
  return found;
}

export function inRange(what: string, value: number, least: number, most: number): number {
  if (!(value >= least && value <= most))
    throw new ReticleError(`${what} must be from ${least} to ${most}, not ${value}`);
  return value;
}

export function aboveZero(what: string, value: number): number {
  if (!(value > 0)) throw new ReticleError(`${what} must be above 0, not ${value}`);
  return value;
}
