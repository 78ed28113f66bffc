import type { BoxElement, PlacementElement } from '../../src/layout/element.js';
import type { GridRepetition } from '../../src/layout/repetition.js';

export const layer = { layer: 1, datatype: 0 };

export function box(left: number, bottom: number, right: number, top: number): BoxElement {
  return { kind: 'box', layer, box: { left, bottom, right, top } };
}

export function place(cell: string, x = 0, y = 0, rest: Partial<PlacementElement> = {}): PlacementElement {
  return { kind: 'placement', cell, origin: { x, y }, ...rest };
}

export function grid(columns: number, rows: number, [x, y]: number[], [rowX, rowY]: number[]): GridRepetition {
  return { columns, rows, columnStep: { x, y }, rowStep: { x: rowX, y: rowY } };
}
