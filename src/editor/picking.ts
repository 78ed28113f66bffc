// What lies under a point or within a box.
import type { Task } from '../foundation/task.js';
import {
  type Box,
  boxArea,
  boxAround,
  boxCorners,
  boxHoldsBox,
  boxHoldsPoint,
  growBox,
  isEmptyBox,
} from '../geometry/box.js';
import { distance, nearestOnSegment, type Point, roundPoint, samePoint } from '../geometry/point.js';
import { polygonHoldsPoint } from '../geometry/polygon.js';
import { transformPoint } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import { type Element, elementPoints, isShape, shapeOutline } from '../layout/element.js';
import type { Layer } from '../layout/layer.js';
import { elementBounds, type Hit, query } from '../layout/query.js';
import { members, offsetsReaching } from '../layout/repetition.js';
import type { ElementRef } from './selection.js';

/** At the scale of a whole chip a character covers millions of shapes, so searches stop after this many. */
const MOST_EXAMINED = 20_000;

export interface PickOptions {
  readonly reach: number;
  readonly depth: number;
  readonly layers: (layer: Layer) => boolean;
}

export interface Pick {
  readonly hit: Hit;
  /** 0 where the element covers the point. */
  readonly gap: number;
  readonly area: number;
}

function outlineInTop({ element, cell, transform }: Hit): Point[] {
  const points = isShape(element)
    ? shapeOutline(element)
    : element.kind === 'placement'
      ? boxCorners(elementBounds(cell.library, element))
      : elementPoints(element);
  return points.map((point) => transformPoint(transform, point));
}

function nearestOnOutline(outline: readonly Point[], point: Point): Point {
  return (
    nearestOf(
      outline.map((to, at) => nearestOnSegment(point, outline[(at + outline.length - 1) % outline.length], to)),
      point,
    ) ?? point
  );
}

function nearestOf(candidates: readonly Point[], point: Point): Point | undefined {
  return candidates.reduce<Point | undefined>(
    (best, next) => (!best || distance(next, point) < distance(best, point) ? next : best),
    undefined,
  );
}

function* hitsAround(
  top: Cell,
  point: Point,
  { reach, depth, layers }: PickOptions,
  placements: boolean,
  onHit: (hit: Hit) => void,
): Task<void> {
  let examined = 0;
  for (const hit of query(top, { window: growBox(boxAround([point]), reach), depth, layers, placements })) {
    onHit(hit);
    if (++examined >= MOST_EXAMINED) return;
    if (examined % 200 === 0) yield;
  }
}

/**
 * What covers the point, and the texts within reach of it; only if nothing covers it, any shape within reach.
 * Texts come first, then shapes from the smallest, then placements.
 */
export function* pickAt(top: Cell, point: Point, options: PickOptions): Task<Pick[]> {
  const all: Pick[] = [];
  const note = (hit: Hit): void => {
    const outline = outlineInTop(hit);
    const gap =
      outline.length > 2 && polygonHoldsPoint(outline, point) ? 0 : distance(point, nearestOnOutline(outline, point));
    if (gap <= options.reach) all.push({ hit, gap, area: boxArea(boxAround(outline)) });
  };
  yield* hitsAround(top, point, options, true, note);
  const covered = all.some(({ hit, gap }) => gap === 0 && isShape(hit.element));
  const placed = all.some(({ hit, gap }) => gap === 0 && hit.element.kind === 'placement');
  const rank = ({ hit }: Pick): number => (hit.element.kind === 'text' ? 0 : hit.element.kind === 'placement' ? 2 : 1);
  return all
    .filter((pick) => pick.gap === 0 || rank(pick) === 0 || !(rank(pick) === 1 ? covered : placed))
    .sort((a, b) => rank(a) - rank(b) || a.gap - b.gap || a.area - b.area);
}

/** The nearest vertex within a few characters, or else the nearest point of an edge. Never the point itself. */
export function* snapTarget(top: Cell, point: Point, options: PickOptions, farthest: number): Task<Point | undefined> {
  for (let reach = options.reach; reach < farthest * 4; reach *= 4) {
    const vertices: Point[] = [];
    const edges: Point[] = [];
    const note = (hit: Hit): void => {
      const outline = outlineInTop(hit);
      const isOther = (candidate: Point): boolean => !samePoint(candidate, point);
      vertices.push(...[nearestOf(outline.map(roundPoint).filter(isOther), point) ?? []].flat());
      edges.push(...[roundPoint(nearestOnOutline(outline, point))].filter(isOther));
    };
    yield* hitsAround(top, point, { ...options, reach }, false, note);
    const vertex = nearestOf(vertices, point);
    const edge = nearestOf([...edges, ...vertices], point);
    if (!vertex || !edge || distance(edge, point) > reach) continue;
    return distance(vertex, point) <= distance(edge, point) + options.reach * 1.5 ? vertex : edge;
  }
  return undefined;
}

/**
 * The cell's own elements that touch a box, each with whether it lies wholly inside. A repetition that is only partly
 * inside gives its members, except for an array of placements, which counts as one thing.
 */
export function* elementsInBox(
  cell: Cell,
  box: Box,
  visit: (ref: ElementRef, element: Element, inside: boolean) => void,
): Task<void> {
  let visited = 0;
  for (const { id, element } of query(cell, { window: box, depth: 0, placements: true, keepRepetitions: true })) {
    const { repetition, ...first } = element;
    const inside = boxHoldsBox(box, elementBounds(cell.library, element));
    if (inside || !repetition || (element.kind === 'placement' && !('offsets' in repetition))) {
      visit({ cell, id }, element, inside);
    } else {
      const bounds = elementBounds(cell.library, first);
      const fitting = {
        left: box.left - bounds.left,
        bottom: box.bottom - bounds.bottom,
        right: box.right - bounds.right,
        top: box.top - bounds.top,
      };
      for (const { index, offset } of members(repetition, offsetsReaching(bounds, box))) {
        visit({ cell, id, member: index }, element, !isEmptyBox(fitting) && boxHoldsPoint(fitting, offset));
        if (++visited % 1000 === 0) yield;
      }
    }
    if (++visited % 1000 === 0) yield { label: 'selecting' };
  }
}
