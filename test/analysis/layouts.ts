import type { Point } from '../../src/geometry/point.js';
import type { Element, PlacementElement } from '../../src/layout/element.js';
import type { Layer } from '../../src/layout/layer.js';
import { Library } from '../../src/layout/library.js';
import type { GridRepetition } from '../../src/layout/repetition.js';

export const METAL: Layer = { layer: 8, datatype: 0 };
export const VIA: Layer = { layer: 19, datatype: 0 };

/** Each cell must come after those it places. */
export function layout(cells: Record<string, Element[]>, dbu = 0.001): Library {
  const library = new Library({ dbu });
  for (const [name, elements] of Object.entries(cells)) {
    const cell = library.addCell(name);
    for (const element of elements) cell.add(element);
  }
  return library;
}

export function box(left: number, bottom: number, right: number, top: number, layer = METAL): Element {
  return { kind: 'box', layer, box: { left, bottom, right, top } };
}

export function points(...xy: number[]): Point[] {
  return Array.from({ length: xy.length / 2 }, (_, at) => ({ x: xy[at * 2], y: xy[at * 2 + 1] }));
}

export const polygon = (...xy: number[]): Element => ({ kind: 'polygon', layer: METAL, points: points(...xy) });

export const label = (text: string, x = 0, y = 0): Element => ({ kind: 'text', layer: METAL, text, origin: { x, y } });

export function place(cell: string, x = 0, y = 0, more: Partial<PlacementElement> = {}): Element {
  return { kind: 'placement', cell, origin: { x, y }, ...more };
}

export function grid(columns: number, rows: number, step: number): { repetition: GridRepetition } {
  return { repetition: { columns, rows, columnStep: { x: step, y: 0 }, rowStep: { x: 0, y: step } } };
}
