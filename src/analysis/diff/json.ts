// The shape of `diff --json`, described in docs/review.md. Lengths are in micrometres, areas in their square.
import { readableString } from '../../foundation/file-string.js';
import { tidy } from '../../foundation/numbers.js';
import type { Box } from '../../geometry/box.js';
import type { ElementDifference, LayerXor, LayoutDiff, NamedLayer } from './result.js';

export function diffJson(diff: LayoutDiff): Record<string, unknown> {
  const length = (units: number): number => tidy(units * diff.dbu);
  const bbox = ({ left, bottom, right, top }: Box): number[] => [left, bottom, right, top].map(length);
  const layerFields = ({ layer, datatype, name }: NamedLayer): object => ({
    layer,
    datatype,
    name: name === undefined ? null : readableString(name),
  });
  const elementFields = ({ only, cell, position, box, count }: ElementDifference): object => ({
    only,
    cell: readableString(cell),
    position: [position.x, position.y].map(length),
    bbox: bbox(box),
    count,
  });
  const layerXor = ({ layer, onlyOld, onlyNew, oldArea, newArea, box }: LayerXor): object => ({
    ...layerFields(layer),
    area: tidy((oldArea + newArea) * diff.dbu ** 2),
    oldArea: tidy(oldArea * diff.dbu ** 2),
    newArea: tidy(newArea * diff.dbu ** 2),
    polygons: onlyOld.length + onlyNew.length,
    bbox: bbox(box),
  });
  return {
    same: diff.isSame,
    complete: diff.cut.length === 0,
    cut: diff.cut,
    dbu: diff.dbu,
    cellsAdded: diff.cellsAdded.map(readableString),
    cellsRemoved: diff.cellsRemoved.map(readableString),
    cellsChanged: diff.cellsChanged.map((cell) => ({ ...cell, name: readableString(cell.name) })),
    labels: diff.labels.map((label) => ({
      ...elementFields(label),
      text: readableString(label.text),
      ...layerFields(label.layer),
    })),
    placements: diff.placements.map((placement) => ({
      ...elementFields(placement),
      placed: readableString(placement.placed),
      angle: tidy(placement.angle),
      mirror: placement.mirror,
      magnification: tidy(placement.magnification),
    })),
    xor: diff.xor.map(({ top, complete, layers, places }) => ({
      oldCell: readableString(top.old),
      newCell: readableString(top.new),
      complete,
      layers: layers.map(layerXor),
      places: places.map((place) => ({ bbox: bbox(place.box), layers: place.layers.map(layerXor) })),
    })),
  };
}
