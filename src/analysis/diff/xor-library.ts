import { ORIGIN } from '../../geometry/point.js';
import { Library } from '../../layout/library.js';
import type { LayoutDiff } from './result.js';

/** The XOR on its original layers. Each top cell places two cells: what only the old and only the new layout has. */
export function xorLibrary(diff: LayoutDiff): Library {
  const library = new Library({ name: 'XOR', dbu: diff.dbu });
  const differing = diff.xor.filter(({ layers }) => layers.length > 0);
  const tops = differing.map(({ top }) => library.addCell(top.new));
  if (tops.length === 0) library.addCell(diff.xor.at(0)?.top.new ?? 'XOR');
  for (const [at, { top, layers }] of differing.entries()) {
    for (const [suffix, field] of [
      ['_only_old', 'onlyOld'],
      ['_only_new', 'onlyNew'],
    ] as const) {
      let name = top.new + suffix;
      while (library.cell(name)) name += '_';
      const cell = library.addCell(name);
      for (const { layer, [field]: polygons } of layers) {
        if (layer.name !== undefined) library.nameLayer(layer, layer.name);
        for (const points of polygons) cell.add({ kind: 'polygon', layer, points });
      }
      tops[at].add({ kind: 'placement', cell: name, origin: ORIGIN });
    }
  }
  return library;
}
