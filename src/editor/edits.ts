// Replacing elements, also single members of repeated ones, while TELL handles keep following them.
import { ReticleError } from '../foundation/error.js';
import type { Task } from '../foundation/task.js';
import type { Cell } from '../layout/cell.js';
import { type Element, repeatedFrom } from '../layout/element.js';
import { withoutMembers } from '../layout/repetition.js';
import { type ElementRef, elementOf, type Selected } from './selection.js';

const ITEMS_PER_PAUSE = 500;

/** Per cell, the ids that each element has had: one shared list for all of them. */
const lineages = new WeakMap<Cell, Map<number, number[]>>();

function noteSuccessor(cell: Cell, id: number, successor: number): void {
  const lists = lineages.get(cell) ?? new Map<number, number[]>();
  const list = lists.get(id) ?? [id];
  list.push(successor);
  lineages.set(cell, lists.set(id, list).set(successor, list));
}

/** The element as it is now, after any edits and undos; undefined once it is deleted. */
export function followRef<T extends ElementRef>(ref: T): T | undefined {
  const { cell, id, member } = ref;
  if (!cell.defined) return undefined;
  if (cell.has(id)) return ref;
  const current =
    member === undefined
      ? lineages
          .get(cell)
          ?.get(id)
          ?.findLast((other) => cell.has(other))
      : undefined;
  return current === undefined ? undefined : { ...ref, id: current };
}

export function requireRef(ref: ElementRef): ElementRef {
  const current = followRef(ref);
  if (!current) throw new ReticleError('that element has been deleted');
  return current;
}

/**
 * Replaces each item by what `change` makes of it; returning the element itself leaves it untouched. The other members
 * of a repetition stay, as smaller repetitions. Returns what now stands for the items.
 */
export function* replaceElements(
  items: readonly Selected[],
  change: (element: Element, item: Selected) => Iterable<Element>,
): Task<Selected[]> {
  const wholeIds = new Set(items.filter(({ member }) => member === undefined).map(({ id }) => id));
  const takenMembers = new Map<number, { cell: Cell; members: Set<number> }>();
  const untouchedMembers: Selected[] = [];
  const results: Selected[] = [];
  let done = 0;
  const takeMember = ({ cell, id, member }: ElementRef & { member: number }): void => {
    takenMembers.set(id, { cell, members: (takenMembers.get(id)?.members ?? new Set<number>()).add(member) });
  };
  for (const [position, item] of items.entries()) {
    const { cell, id, member, vertices } = item;
    if (member !== undefined && wholeIds.has(id)) continue;
    const element = elementOf(item);
    let untouched = false;
    let successors = 0;
    for (const replacement of change(element, item)) {
      untouched = replacement === element;
      if (untouched) break;
      const added = cell.insert(replacement);
      results.push({ cell, id: added, vertices });
      if (successors++ === 0 && member === undefined) noteSuccessor(cell, id, added);
      if (++done % ITEMS_PER_PAUSE === 0) yield;
    }
    if (untouched) (member === undefined ? results : untouchedMembers).push(item);
    else if (member === undefined) cell.remove(id);
    else takeMember({ cell, id, member });
    if (++done % ITEMS_PER_PAUSE === 0) yield { label: 'editing', fraction: position / items.length };
  }
  for (const item of untouchedMembers) {
    const { cell, id, member = 0 } = item;
    if (takenMembers.has(id)) takeMember({ cell, id, member });
    results.push(takenMembers.has(id) ? { cell, id: cell.insert(elementOf(item)) } : item);
  }
  for (const [id, { cell, members }] of takenMembers) {
    const whole = cell.get(id);
    for (const { offset, repetition } of whole.repetition ? withoutMembers(whole.repetition, members) : [])
      cell.insert(repeatedFrom(whole, offset, repetition));
    cell.remove(id);
    yield;
  }
  return results;
}

export function* addElements(cell: Cell, elements: Iterable<Element>): Task<ElementRef[]> {
  const added: ElementRef[] = [];
  for (const element of elements)
    if (added.push({ cell, id: cell.insert(element) }) % ITEMS_PER_PAUSE === 0) yield { label: 'adding' };
  return added;
}
