// Replacing elements, also single members of repeated ones, while TELL handles keep following them.
import { ReticleError } from '../foundation/error.js';
import type { Task } from '../foundation/task.js';
import { addPoints, subtractPoints } from '../geometry/point.js';
import type { Cell } from '../layout/cell.js';
import { type Element, repeatedFrom } from '../layout/element.js';
import { memberCount, type RepetitionPart, withoutMembers } from '../layout/repetition.js';
import { Lineage, type Split } from './lineage.js';
import { type ElementRef, elementOf, type Selected } from './selection.js';

const ITEMS_PER_PAUSE = 500;
const LONGEST_LIST = 512;

/** The element as it is now, after any edits and undos; undefined once it is deleted. */
export function followRef<T extends ElementRef>(ref: T): T | undefined {
  if (!ref.cell.defined) return undefined;
  if (ref.cell.has(ref.id)) return ref;
  const now = Lineage.of(ref.cell).follow(ref);
  return now && { ...ref, id: now.id, member: now.member };
}

export function requireRef(ref: ElementRef): ElementRef {
  const current = followRef(ref);
  if (!current) throw new ReticleError('that element has been deleted');
  return current;
}

/**
 * Replaces each item by what `change` makes of it; returning the element itself leaves it untouched. The other members
 * of a repetition stay, as smaller repetitions. Handles pass to the replacement, unless the items are `dissolved` into
 * their contents. Returns what now stands for the items.
 */
export function* replaceElements(
  items: readonly Selected[],
  change: (element: Element, item: Selected) => Iterable<Element>,
  { dissolved = false } = {},
): Task<Selected[]> {
  const splits = new Map<number, { cell: Cell; taken: Split['taken'] }>();
  const untouchedMembers: Selected[] = [];
  const results: Selected[] = [];
  let done = 0;
  for (const [position, item] of items.entries()) {
    const { cell, id, member, vertices } = item;
    const element = elementOf(item);
    let untouched = false;
    let successor: number | undefined;
    for (const replacement of change(element, item)) {
      untouched = replacement === element;
      if (untouched) break;
      const added = cell.insert(replacement);
      results.push({ cell, id: added, vertices });
      if (!dissolved) successor ??= added;
      if (++done % ITEMS_PER_PAUSE === 0) yield;
    }
    if (untouched) {
      (member === undefined ? results : untouchedMembers).push(item);
    } else if (member === undefined) {
      cell.remove(id);
      if (successor !== undefined) Lineage.of(cell).noteSuccessor(id, successor);
    } else {
      const split = splits.get(id) ?? { cell, taken: new Map() };
      splits.set(id, split);
      split.taken.set(member, successor);
    }
    if (++done % ITEMS_PER_PAUSE === 0) yield { label: 'editing', fraction: position / items.length };
  }
  for (const [id, { cell, taken }] of splits) {
    takeOut(cell, id, taken);
    yield;
  }
  return results.concat(untouchedMembers.map(requireRef));
}

/** Taking a member out of a list copies the list, so only the first edit of a long one should be costly. */
function inShortLists(part: RepetitionPart): RepetitionPart[] {
  if (!part.repetition || !('offsets' in part.repetition)) return [part];
  const { offsets } = part.repetition;
  return Array.from({ length: Math.ceil(offsets.length / LONGEST_LIST) }, (_, at) => {
    const some = offsets.slice(at * LONGEST_LIST, (at + 1) * LONGEST_LIST);
    const repetition = { offsets: some.map((offset) => subtractPoints(offset, some[0])) };
    return { offset: addPoints(part.offset, some[0]), repetition: some.length > 1 ? repetition : undefined };
  });
}

function takeOut(cell: Cell, id: number, taken: Split['taken']): void {
  const whole = cell.get(id);
  const rest = whole.repetition ? withoutMembers(whole.repetition, new Set(taken.keys())) : [];
  const parts = rest.flatMap(inShortLists).map(({ offset, repetition }) => ({
    id: cell.insert(repeatedFrom(whole, offset, repetition)),
    count: memberCount(repetition),
  }));
  cell.remove(id);
  Lineage.of(cell).noteSplit(id, { taken, parts });
}

export function* addElements(cell: Cell, elements: Iterable<Element>): Task<ElementRef[]> {
  const added: ElementRef[] = [];
  for (const element of elements)
    if (added.push({ cell, id: cell.insert(element) }) % ITEMS_PER_PAUSE === 0) yield { label: 'adding' };
  return added;
}
