import { ReticleError } from '../foundation/error.js';
import type { Task } from '../foundation/task.js';
import type { Cell } from '../layout/cell.js';
import type { Library } from '../layout/library.js';
import { CellByValue, Removals } from './journal-elements.js';
import type { JournalEntry } from './journal-format.js';

const ENTRIES_PER_PAUSE = 500;

class Replay {
  private readonly removals = new Removals();
  private readonly cells = new Map<Cell, CellByValue>();
  private readonly usedSinceSplit = new Set<CellByValue>();

  constructor(
    private readonly library: Library,
    entries: readonly JournalEntry[],
  ) {
    for (const entry of entries) if (entry[0] === 'remove') this.removals.add(entry[2]);
  }

  *apply(entry: JournalEntry): Task<void> {
    const { library } = this;
    // Changes to the hierarchy are checked against the placements that are really left.
    if (entry[0] !== 'remove' && (entry[0] !== 'add' || entry[2].kind === 'placement')) this.splitRepetitions();
    switch (entry[0]) {
      case 'create':
        return void library.addCell(entry[1]);
      case 'delete':
        return library.apply({ kind: 'delete', cell: library.requireCell(entry[1]) });
      case 'rename':
        return library.renameCell(entry[1], entry[2]);
      case 'add':
        return this.cellNamed(entry[1]).add(entry[2]);
      case 'remove':
        if (!(yield* this.cellNamed(entry[1]).remove(entry[2])))
          throw new ReticleError(`the ${entry[2].kind} to remove is not in cell "${entry[1]}"`);
    }
  }

  splitRepetitions(): void {
    for (const cell of this.usedSinceSplit) cell.splitRepetitions();
    this.usedSinceSplit.clear();
  }

  private cellNamed(name: string): CellByValue {
    const cell = this.library.requireCell(name);
    const known = this.cells.get(cell) ?? new CellByValue(cell, this.removals);
    this.cells.set(cell, known);
    this.usedSinceSplit.add(known);
    return known;
  }
}

/** Applies a journal's entries. One that does not fit the layout is an error, or with `onMisfit` is passed over. */
export function* replayJournal(
  library: Library,
  entries: readonly JournalEntry[],
  onMisfit?: (cause: string) => void,
): Task<void> {
  const replay = new Replay(library, entries);
  for (const [position, entry] of entries.entries()) {
    try {
      yield* replay.apply(entry);
    } catch (error) {
      if (!(error instanceof ReticleError) || error.constructor !== ReticleError) throw error;
      const cause = `change ${position + 1} of the journal does not apply: ${error.message}`;
      if (!onMisfit) throw new ReticleError(cause);
      onMisfit(cause);
    }
    if (position % ENTRIES_PER_PAUSE === 0) yield { label: 'recovering', fraction: position / entries.length };
  }
  replay.splitRepetitions();
}
