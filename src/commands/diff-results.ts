// A diff as rows of the results panel.
import { tidy } from '../foundation/numbers.js';
import { type Box, boxCenter, boxCorners, EMPTY_BOX } from '../geometry/box.js';
import { ORIGIN } from '../geometry/point.js';
import { poseTransform, transformBox } from '../geometry/transform.js';
import { cellExtent } from '../layout/extent.js';
import { layerText } from '../layout/layer.js';
import type { DiffPlace, ElementDifference, LayoutDiff } from '../analysis/diff/result.js';
import type { Editor } from '../editor/editor.js';
import type { Result, ResultGroup } from '../editor/panels/results.js';
import { type Stroke, transformStrokes } from '../editor/sketch.js';

const COLORS = { old: 0xff4545, new: 0x35f060 };
const SIGNS = { old: '-', new: '+' };

export function diffGroups({ library, units, layers }: Editor, diff: LayoutDiff): ResultGroup[] {
  const toOurs = poseTransform({ origin: ORIGIN, magnification: diff.dbu / library.dbu });
  const located = (cell: string, box: Box, strokes: Stroke[]): Pick<Result, 'cell' | 'box' | 'strokes'> => ({
    cell: library.cell(cell),
    box: transformBox(toOurs, box),
    strokes: transformStrokes(toOurs, strokes),
  });
  const placeText = (box: Box): string => units.pointText(boxCenter(transformBox(toOurs, box)));

  const geometry = (top: string, place: DiffPlace): Result => {
    const areas = place.layers.map(
      ({ layer, oldArea, newArea }) =>
        `${layers.title(layer)} -${tidy(oldArea * diff.dbu ** 2)} +${tidy(newArea * diff.dbu ** 2)} um2`,
    );
    const strokes = place.layers.flatMap(({ onlyOld, onlyNew }) => [
      ...onlyOld.map((points) => ({ points, closed: true, color: COLORS.old })),
      ...onlyNew.map((points) => ({ points, closed: true, color: COLORS.new })),
    ]);
    return {
      label: `${place.layers.map(({ layer }) => layerText(layer)).join('+')} at ${placeText(place.box)}`,
      detail: `at ${placeText(place.box)}: ${areas.join('; ')}`,
      ...located(top, place.box, strokes),
    };
  };
  const element = ({ only, cell, box: own, inTop }: ElementDifference, name: string, isLabel: boolean): Result => {
    const box = inTop?.box ?? own;
    const label = `${SIGNS[only]} ${name}`;
    const stroke = isLabel ? { points: [boxCenter(box)], text: label } : { points: boxCorners(box), closed: true };
    return {
      label,
      detail: `${name} at ${placeText(own)} in ${cell} is only in the ${only} layout`,
      ...located(inTop?.top.old ?? cell, box, [{ ...stroke, color: COLORS[only] }]),
    };
  };
  const wholeCell = (sign: string, name: string, what: string): Result => {
    const cell = library.cell(name);
    return {
      label: `${sign} ${name}`,
      detail: `${name} ${what}`,
      cell,
      box: cell ? cellExtent(cell) : EMPTY_BOX,
      strokes: [],
    };
  };

  const groups = [
    {
      title: 'Geometry',
      results: diff.xor.flatMap(({ top, places }) => places.map((place) => geometry(top.old, place))),
    },
    { title: 'Labels', results: diff.labels.map((label) => element(label, label.text, true)) },
    { title: 'Placements', results: diff.placements.map((placement) => element(placement, placement.placed, false)) },
    {
      title: 'Cells',
      results: [
        ...diff.cellsChanged.map(({ name }) => wholeCell('~', name, 'was changed')),
        ...diff.cellsRemoved.map((name) => wholeCell(SIGNS.old, name, 'was removed')),
        ...diff.cellsAdded.map((name) => wholeCell(SIGNS.new, name, 'was added')),
      ],
    },
  ];
  return groups.filter(({ results }) => results.length > 0);
}
