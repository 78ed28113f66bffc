// An edit gives an element a new id. This remembers which ids belong together, so that handles can follow.
import type { Cell } from '../layout/cell.js';
import { memberCount } from '../layout/repetition.js';
import type { ElementRef } from './selection.js';

/** A repetition that was taken apart. */
export interface Split {
  /** The members taken out, each with its new id unless it was deleted. */
  readonly taken: Map<number, number | undefined>;
  /** What holds the other members, in their order. */
  readonly parts: { readonly id: number; readonly count: number }[];
}

const lineages = new WeakMap<Cell, Lineage>();

export class Lineage {
  /**
   * Two numbers for each id, stored plus one so that 0 means none: the element's first id, and its id before this one.
   * The first id links to the newest instead.
   */
  private links = new Uint32Array(0);
  /** By first id. Undo can leave more than one. */
  private readonly splits = new Map<number, Split[]>();
  private readonly takenFrom = new Map<number, ElementRef>();

  private constructor(private readonly cell: Cell) {}

  static of(cell: Cell): Lineage {
    let lineage = lineages.get(cell);
    if (!lineage) lineages.set(cell, (lineage = new Lineage(cell)));
    return lineage;
  }

  noteSuccessor(id: number, successor: number): void {
    if (successor * 2 >= this.links.length) {
      const longer = new Uint32Array(Math.ceil(successor * 1.5) * 2 + 64);
      longer.set(this.links);
      this.links = longer;
    }
    const first = this.firstId(id);
    this.links[successor * 2] = first + 1;
    this.links[successor * 2 + 1] = this.earlierId(first) + 1;
    this.links[first * 2 + 1] = successor + 1;
  }

  noteSplit(id: number, split: Split): void {
    const first = this.firstId(id);
    this.splits.set(first, [...(this.splits.get(first) ?? []), split]);
    for (const [member, successor] of split.taken)
      if (successor !== undefined) this.takenFrom.set(successor, { cell: this.cell, id, member });
  }

  /** Where the element or member is now, if it still exists. */
  follow(start: ElementRef): ElementRef | undefined {
    const { cell } = this;
    const waiting = [start];
    for (let ref = waiting.pop(); ref; ref = waiting.pop()) {
      const { member } = ref;
      const first = this.firstId(ref.id);
      const id = this.livingId(first);
      if (id !== undefined)
        return member === undefined || member < memberCount(cell.get(id).repetition) ? { cell, id, member } : undefined;
      if (member === undefined) {
        const source = this.takenFrom.get(first);
        if (source && cell.has(source.id)) return source;
      } else {
        waiting.push(...(this.splits.get(first) ?? []).flatMap((split) => this.afterSplit(split, member) ?? []));
      }
    }
    return undefined;
  }

  private afterSplit({ taken, parts }: Split, member: number): ElementRef | undefined {
    const { cell } = this;
    const successor = taken.get(member);
    if (taken.has(member)) return successor === undefined ? undefined : { cell, id: successor };
    let rank = member;
    for (const other of taken.keys()) if (other < member) rank--;
    for (const { id, count } of parts) {
      if (rank < count) return { cell, id, member: count > 1 ? rank : undefined };
      rank -= count;
    }
    return undefined;
  }

  private firstId(id: number): number {
    return (this.links.at(id * 2) || id + 1) - 1;
  }

  private earlierId(id: number): number {
    return (this.links.at(id * 2 + 1) || id + 1) - 1;
  }

  private livingId(first: number): number | undefined {
    let id = this.earlierId(first);
    while (id !== first && !this.cell.has(id)) id = this.earlierId(id);
    return this.cell.has(id) ? id : undefined;
  }
}
