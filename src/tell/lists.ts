import { ReticleError } from '../foundation/error.js';
import { LIMITS, overLimit } from './limits.js';
import type { Machine } from './machine.js';
import type { RecordValue, Type } from './types.js';

export type List = readonly unknown[];

// Lists are copied on write. These are the ones that a single variable holds, and that may change in place.
// No list inside a shared list is among them.
const unshared = new WeakSet<List>();

/** The list itself where nothing else can see it, or else a copy. */
export function writable(list: List, machine: Machine): unknown[] {
  if (unshared.has(list)) return list as unknown[];
  machine.spend(list.length);
  const copy = list.slice();
  unshared.add(copy);
  return copy;
}

/** To be called when a value gets a second holder. */
export function share(value: unknown, type: Type): void {
  const { item, fields = [] } = type;
  if (item && unshared.delete(value as List) && item.holdsList) for (const each of value as List) share(each, item);
  for (const field of fields) if (field.type.holdsList) share((value as RecordValue)[field.name], field.type);
}

export function checkIndex(list: List, index: number): number {
  if (index >= 0 && index < list.length) return index;
  const range = list.length === 0 ? 'the list is empty' : `the list has items 0 to ${list.length - 1}`;
  throw new ReticleError(`index ${index} is out of range: ${range}`);
}

export function insertItems(list: unknown[], index: number, items: List, machine: Machine): void {
  if (list.length + items.length > LIMITS.listItems) {
    throw new ReticleError(overLimit('the list has too many items', LIMITS.listItems));
  }
  machine.spend(list.length - index + items.length);
  if (index === list.length) for (const item of items) list.push(item);
  else if (items.length === 1) list.splice(index, 0, items[0]);
  else for (const item of items.concat(list.splice(index))) list.push(item);
}

export function removeItem(list: unknown[], index: number, machine: Machine): unknown {
  machine.spend(list.length - checkIndex(list, index));
  if (index === list.length - 1) return list.pop();
  return index === 0 ? list.shift() : list.splice(index, 1)[0];
}
