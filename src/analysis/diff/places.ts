import type { Task } from '../../foundation/task.js';
import { type Box, EMPTY_BOX, growBox, uniteBoxes } from '../../geometry/box.js';
import { area } from '../../geometry/polygon.js';
import { compareLayers } from '../../layout/layer.js';
import type { DiffPlace, LayerXor, NamedLayer } from './result.js';
import { indexBoxes } from './windows.js';
import type { XorPiece } from './xor.js';

const boundsOf = (parts: readonly { box: Box }[]): Box =>
  parts.reduce((sum, { box }) => uniteBoxes(sum, box), EMPTY_BOX);

export function groupByLayer(pieces: readonly XorPiece[], layers: readonly NamedLayer[]): LayerXor[] {
  const groups = new Map<number, XorPiece[]>();
  for (const piece of pieces) if (!groups.get(piece.layer)?.push(piece)) groups.set(piece.layer, [piece]);
  return Array.from(groups, ([key, group]): LayerXor => {
    const [onlyOld, onlyNew] = ['old', 'new'].map((version) =>
      group.filter(({ only }) => only === version).map(({ points }) => points),
    );
    const [oldArea, newArea] = [onlyOld, onlyNew].map((polygons) =>
      polygons.reduce((sum, each) => sum + area(each), 0),
    );
    return { layer: layers[key], onlyOld, onlyNew, oldArea, newArea, box: boundsOf(group) };
  }).sort((a, b) => compareLayers(a.layer, b.layer));
}

/** Pieces whose boxes come within `gap` of each other make one place. */
export function* groupByPlace(
  pieces: readonly XorPiece[],
  layers: readonly NamedLayer[],
  gap: number,
): Task<DiffPlace[]> {
  if (pieces.length === 0) return [];
  const index = indexBoxes(pieces.map(({ box }) => box));
  const taken = new Uint8Array(pieces.length);
  const places: DiffPlace[] = [];
  for (const [first, piece] of pieces.entries()) {
    if (taken[first]) continue;
    taken[first] = 1;
    const group = [piece];
    // The loop also visits the pieces added on the way.
    for (const { box } of group) {
      const { left, bottom, right, top } = growBox(box, gap);
      for (const near of index.search(left, bottom, right, top, (at) => taken[at] === 0)) {
        taken[near] = 1;
        group.push(pieces[near]);
      }
      yield;
    }
    places.push({ box: boundsOf(group), layers: groupByLayer(group, layers) });
  }
  return places.sort((a, b) => b.box.top - a.box.top || a.box.left - b.box.left);
}
