import { isDeepStrictEqual } from 'node:util';
import { ReticleError } from '../foundation/error.js';
import type { Task } from '../foundation/task.js';
import type { Cell } from '../layout/cell.js';
import { type Element, elementPoints } from '../layout/element.js';
import { BOX, PLACEMENT, TEXT } from '../layout/element-table.js';
import type { Library } from '../layout/library.js';
import { memberCount } from '../layout/repetition.js';
import type { JournalEntry } from './journal-format.js';

/** What a save never alters. A placement's cell is left out, since it may be renamed on the way. */
function placeKey(element: Element): string {
  const identity = element.kind === 'placement' ? [] : [element.layer.layer, element.layer.datatype];
  return JSON.stringify([element.kind, identity, elementPoints(element).slice(0, 3), memberCount(element.repetition)]);
}

/** Finds the elements that entries remove, with one pass over each cell concerned. */
class ElementFinder {
  private readonly wantedX = new Set<number>();
  private readonly idsByCell = new Map<Cell, Map<string, number[]>>();

  constructor(entries: readonly JournalEntry[]) {
    for (const entry of entries) if (entry[0] === 'remove') this.wantedX.add(elementPoints(entry[2])[0]?.x);
  }

  note(cell: Cell, id: number, element: Element): void {
    const ids = this.idsByCell.get(cell);
    if (!ids) return;
    const key = placeKey(element);
    if (!ids.get(key)?.push(id)) ids.set(key, [id]);
  }

  *find(cell: Cell, wanted: Element): Task<number | undefined> {
    if (!this.idsByCell.has(cell)) yield* this.scan(cell);
    const candidates = (this.idsByCell.get(cell)?.get(placeKey(wanted)) ?? []).filter((id) => cell.has(id)).reverse();
    const isAlike = (found: Element): boolean =>
      found.kind !== 'placement' || (wanted.kind === 'placement' && found.cell === wanted.cell);
    return (
      candidates.find((id) => isDeepStrictEqual(JSON.parse(JSON.stringify(cell.get(id))), wanted)) ??
      candidates.find((id) => isAlike(cell.get(id)))
    );
  }

  private *scan(cell: Cell): Task<void> {
    this.idsByCell.set(cell, new Map());
    for (const chunk of cell.chunks) {
      const { kinds, boxes, data, pointsAt } = chunk.table();
      for (let index = 0; index < chunk.count; index++) {
        const hasPoints = kinds[index] !== BOX && kinds[index] !== TEXT && kinds[index] !== PLACEMENT;
        const id = chunk.firstId + index;
        if (this.wantedX.has(hasPoints ? data[pointsAt[index] + 1] : boxes[index * 4]))
          this.note(cell, id, cell.row(id));
      }
      yield;
    }
  }
}

/** Applies a journal's entries. One that does not fit the layout is an error, or with `onMisfit` is passed over. */
export function* replayJournal(
  library: Library,
  entries: readonly JournalEntry[],
  onMisfit?: (cause: string) => void,
): Task<void> {
  const finder = new ElementFinder(entries);
  for (const [position, entry] of entries.entries()) {
    try {
      yield* replayEntry(library, finder, entry);
    } catch (error) {
      if (!(error instanceof ReticleError) || error.constructor !== ReticleError) throw error;
      const cause = `change ${position + 1} of the journal does not apply: ${error.message}`;
      if (!onMisfit) throw new ReticleError(cause);
      onMisfit(cause);
    }
    if (position % 500 === 0) yield { label: 'recovering', fraction: position / entries.length };
  }
}

function* replayEntry(library: Library, finder: ElementFinder, entry: JournalEntry): Task<void> {
  switch (entry[0]) {
    case 'create':
      return void library.addCell(entry[1]);
    case 'delete':
      return library.apply({ kind: 'delete', cell: library.requireCell(entry[1]) });
    case 'rename':
      return library.renameCell(entry[1], entry[2]);
    case 'add': {
      const cell = library.requireCell(entry[1]);
      return finder.note(cell, cell.insert(entry[2]), entry[2]);
    }
    case 'remove': {
      const cell = library.requireCell(entry[1]);
      const id = yield* finder.find(cell, entry[2]);
      if (id === undefined) throw new ReticleError(`the ${entry[2].kind} to remove is not in cell "${cell.name}"`);
      return cell.remove(id);
    }
  }
}
