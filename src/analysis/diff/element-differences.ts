// Turns unmatched labels and placements into what is listed.
import type { Task } from '../../foundation/task.js';
import { type Box, boxAround, boxCorners } from '../../geometry/box.js';
import { roundPoint } from '../../geometry/point.js';
import { type Transform, transformBox } from '../../geometry/transform.js';
import type { Cell } from '../../layout/cell.js';
import { firstPlacements } from '../placements.js';
import type { ComparedTop, ElementDifference, LabelDifference, PlacementDifference } from './result.js';
import type { CellPair } from './scope.js';
import { scaledTransform, type Sides } from './sides.js';
import type { Unmatched, UnmatchedList } from './unmatched.js';

const MAX_LISTED = 10_000;

const roundBox = (box: Box): Box => boxAround(boxCorners(box).map(roundPoint));

export class DifferenceList {
  readonly entries: { readonly cell: Cell; readonly item: Unmatched }[] = [];
  complete = true;

  add(pair: CellPair, { items, complete }: UnmatchedList): void {
    const room = MAX_LISTED - this.entries.length;
    this.complete &&= complete && items.length <= room;
    if (room === 0) return;
    const sorted = items.toSorted((a, b) => b.position.y - a.position.y || a.position.x - b.position.x);
    for (const item of sorted.slice(0, room)) this.entries.push({ cell: pair[item.side.version], item });
  }
}

export function* describeDifferences(
  labels: DifferenceList,
  placements: DifferenceList,
  tops: readonly CellPair[],
  sides: Sides,
): Task<{ labels: LabelDifference[]; placements: PlacementDifference[] }> {
  const waiting = new Set([...labels.entries, ...placements.entries].map(({ cell }) => cell));
  const sites = new Map<Cell, { top: ComparedTop; toTop: Transform }>();
  for (const pair of tops) {
    const top = { old: pair.old.name, new: pair.new.name };
    for (const side of [sides.old, sides.new]) {
      if (waiting.size === 0) break;
      for (const [cell, toTop] of yield* firstPlacements(pair[side.version], waiting))
        if (waiting.delete(cell)) sites.set(cell, { top, toTop: scaledTransform(toTop, side) });
    }
  }
  const describe = (cell: Cell, { side, position, box, count }: Unmatched): ElementDifference => {
    const site = sites.get(cell);
    const inTop = site && { top: site.top, box: roundBox(transformBox(site.toTop, box)) };
    return { only: side.version, cell: cell.name, position, box: roundBox(box), count, inTop };
  };
  return {
    labels: labels.entries.map(({ cell, item }) => ({
      ...describe(cell, item),
      text: item.text ?? '',
      layer: sides.layers[item.tag],
    })),
    placements: placements.entries.map(({ cell, item }) => {
      const { angle = 0, mirror = false, magnification = 1 } = item.pose ?? {};
      return { ...describe(cell, item), placed: cell.library.cellsById[item.tag].name, angle, mirror, magnification };
    }),
  };
}
