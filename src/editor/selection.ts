import { ReticleError } from '../foundation/error.js';
import { counted } from '../foundation/numbers.js';
import type { Cell } from '../layout/cell.js';
import { type Element, repeatedFrom } from '../layout/element.js';
import { memberCount, memberOffset } from '../layout/repetition.js';

const MOST_SELECTED = 10e6;

/** An element, or one member of a repeated element. TELL's `layout` is one of these. */
export interface ElementRef {
  readonly cell: Cell;
  readonly id: number;
  readonly member?: number;
}

export interface Selected extends ElementRef {
  /** Indexes into the element's points, where only those are selected. */
  readonly vertices?: ReadonlySet<number>;
}

/** Bits of `selectmask`. */
export const SELECT_MASKS = { _lmbox: 1, _lmpoly: 2, _lmwire: 4, _lmtext: 8, _lmref: 16, _lmaref: 32 };

export function maskOf(element: Element): number {
  const { _lmbox, _lmpoly, _lmwire, _lmtext, _lmref, _lmaref } = SELECT_MASKS;
  const isArray = element.repetition !== undefined && !('offsets' in element.repetition);
  return {
    box: _lmbox,
    polygon: _lmpoly,
    path: _lmwire,
    text: _lmtext,
    node: 0,
    placement: isArray ? _lmaref : _lmref,
  }[element.kind];
}

/** Reading a repetition takes as long as it has offsets, which must not be paid again for each member. */
const lastRepeated = new WeakMap<Cell, { id: number; element: Element; placed: Cell | undefined }>();

/** The element with all its members. */
export function storedElement({ cell, id }: ElementRef): Element {
  const last = lastRepeated.get(cell);
  if (last?.id === id && cell.has(id) && (last.element.kind !== 'placement' || last.element.cell === last.placed?.name))
    return last.element;
  const element = cell.get(id);
  if (element.repetition) {
    const placed = element.kind === 'placement' ? cell.library.cellNamed(element.cell) : undefined;
    lastRepeated.set(cell, { id, element, placed });
  }
  return element;
}

export function elementOf(ref: ElementRef): Element {
  const element = storedElement(ref);
  return ref.member === undefined ? element : repeatedFrom(element, memberOffset(element.repetition, ref.member));
}

/** What is selected in the edited cell. */
export class Selection {
  mask = Object.values(SELECT_MASKS).reduce((all, bit) => all | bit);
  revision = 0;
  /** By id: the whole element, or some of its members. */
  private items = new Map<number, Selected | Map<number, Selected>>();
  private count = 0;

  get size(): number {
    return this.count;
  }

  all(): Selected[] {
    const all: Selected[] = [];
    for (const entry of this.items.values()) {
      if (entry instanceof Map) for (const item of entry.values()) all.push(item);
      else all.push(entry);
    }
    return all;
  }

  /** At most `count` items, spread evenly over the selection. */
  sample(count: number): Selected[] {
    const stride = Math.ceil(this.size / count);
    return this.all().filter((_, at) => at % stride === 0);
  }

  /** For a member of a wholly selected element, that element. */
  get({ id, member }: ElementRef): Selected | undefined {
    const entry = this.items.get(id);
    return entry instanceof Map ? entry.get(member ?? -1) : entry;
  }

  add(item: Selected): void {
    const { id, member } = item;
    const entry = this.items.get(id);
    if (member === undefined) this.setEntry(id, item);
    else if (!entry) this.setEntry(id, new Map([[member, item]]));
    else if (entry instanceof Map) {
      if (!entry.has(member)) this.count++;
      entry.set(member, item);
    }
    this.revision++;
  }

  /** Taking a member out of a wholly selected element leaves the others selected. */
  remove({ cell, id, member }: ElementRef): void {
    const entry = this.items.get(id);
    if (member === undefined) this.setEntry(id, undefined);
    else if (entry) {
      const members = entry instanceof Map ? entry : everyMember({ cell, id });
      this.setEntry(id, members);
      if (members.delete(member)) this.count--;
    }
    this.revision++;
  }

  replace(items: Iterable<Selected>): void {
    this.items = new Map();
    this.count = 0;
    this.revision++;
    for (const item of items) this.add(item);
  }

  /** Drops what is gone, or no longer passes the test. */
  keepOnly(test: (item: Selected) => boolean): void {
    this.replace(this.all().filter((item) => item.cell.has(item.id) && test(item)));
  }

  private setEntry(id: number, entry: Selected | Map<number, Selected> | undefined): void {
    const sizeOf = (some: typeof entry): number => (some instanceof Map ? some.size : Number(some !== undefined));
    this.count += sizeOf(entry) - sizeOf(this.items.get(id));
    if (entry) this.items.set(id, entry);
    else this.items.delete(id);
  }
}

export function mustBeFewEnough(count: number): void {
  if (count > MOST_SELECTED)
    throw new ReticleError(`more than ${counted(MOST_SELECTED, 'element')} cannot be selected at once`);
}

function everyMember(whole: ElementRef): Map<number, Selected> {
  const length = memberCount(storedElement(whole).repetition);
  mustBeFewEnough(length);
  return new Map(Array.from({ length }, (_, member) => [member, { ...whole, member }]));
}
