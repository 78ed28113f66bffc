import { type Point, subtractPoints } from '../../geometry/point.js';
import { repeatedFrom } from '../../layout/element.js';
import { compareLayers } from '../../layout/layer.js';
import type { Writable } from './adapt.js';
import { findRepetitions } from './find-repetitions.js';

/** In elements and points. Bounds the memory, and the time that sorting takes. */
const BATCH_WEIGHT = 1 << 16;
/** Between points nearer to the origin than this, every offset fits in 32 bits. */
const NEAR = 2 ** 30;

interface Group {
  readonly element: Writable;
  readonly positions: Point[];
}

export function anchorOf(element: Writable): Point {
  if (element.kind === 'box') return { x: element.box.left, y: element.box.bottom };
  return 'points' in element ? element.points[0] : element.origin;
}

/** Equal for elements that differ only in where they are. */
function formOf(element: Writable): string {
  const properties = element.properties ? JSON.stringify(element.properties) : '';
  if (element.kind === 'placement') {
    const { mirror = false, angle = 0, magnification = 1, cell } = element;
    return `${properties}c${mirror} ${angle} ${magnification} ${cell}`;
  }
  const start = `${properties}${element.layer.layer}/${element.layer.datatype}`;
  if (element.kind === 'text') return `${start}t${element.text}`;
  if (element.kind === 'box')
    return `${start}b${element.box.right - element.box.left} ${element.box.top - element.box.bottom}`;
  const [first] = element.points;
  const outline = element.points.map(({ x, y }) => `${x - first.x} ${y - first.y}`).join();
  return element.kind === 'path'
    ? `${start}w${element.width}${JSON.stringify(element.ends)}${outline}`
    : `${start}p${outline}`;
}

/** Puts next to each other what can share modal variables. */
function compareGroups({ element: a }: Group, { element: b }: Group): number {
  if (a.kind !== b.kind) return a.kind < b.kind ? -1 : 1;
  if (a.kind === 'placement' && b.kind === 'placement') return a.cell === b.cell ? 0 : a.cell < b.cell ? -1 : 1;
  return 'layer' in a && 'layer' in b ? compareLayers(a.layer, b.layer) : 0;
}

/** Collects a batch of elements and gives it back with equal ones joined in repetitions. */
export class Regrouper {
  private readonly groups = new Map<string, Group>();
  private weight = 0;

  get isFull(): boolean {
    return this.weight >= BATCH_WEIGHT;
  }

  /** False for an element that is best written as it is. */
  accept(element: Writable): boolean {
    const anchor = anchorOf(element);
    if (element.repetition || Math.max(Math.abs(anchor.x), Math.abs(anchor.y)) >= NEAR) return false;
    const form = formOf(element);
    const group = this.groups.get(form);
    if (group) group.positions.push(anchor);
    else this.groups.set(form, { element, positions: [anchor] });
    this.weight += group || !('points' in element) ? 1 : 1 + element.points.length / 8;
    return true;
  }

  *drain(): Generator<Writable> {
    const groups = [...this.groups.values()].sort(compareGroups);
    this.groups.clear();
    this.weight = 0;
    for (const { element, positions } of groups) {
      const anchor = anchorOf(element);
      for (const { offset, repetition } of findRepetitions(positions))
        yield repeatedFrom(element, subtractPoints(offset, anchor), repetition);
    }
  }
}
