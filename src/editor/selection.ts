import type { Cell } from '../layout/cell.js';
import { type Element, repeatedFrom } from '../layout/element.js';
import { memberOffset } from '../layout/repetition.js';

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

export function elementOf({ cell, id, member }: ElementRef): Element {
  const element = cell.get(id);
  return member === undefined ? element : repeatedFrom(element, memberOffset(element.repetition, member));
}

/** What is selected in the edited cell. */
export class Selection {
  mask = Object.values(SELECT_MASKS).reduce((all, bit) => all | bit);
  revision = 0;
  /** Whole elements go by their id, members by "id:member". */
  private items = new Map<number | string, Selected>();

  get size(): number {
    return this.items.size;
  }

  all(): Selected[] {
    return [...this.items.values()];
  }

  /** At most `count` items, spread evenly over the selection. */
  sample(count: number): Selected[] {
    const stride = Math.ceil(this.size / count);
    return this.all().filter((_, at) => at % stride === 0);
  }

  get({ id, member }: ElementRef): Selected | undefined {
    return this.items.get(id) ?? this.items.get(`${id}:${member}`);
  }

  /** A member of a selected array is selected already. */
  add(item: Selected): void {
    if (item.member === undefined) this.items.set(item.id, item);
    else if (!this.items.has(item.id)) this.items.set(`${item.id}:${item.member}`, item);
    this.revision++;
  }

  remove({ id, member }: ElementRef): void {
    this.items.delete(member === undefined ? id : `${id}:${member}`);
    this.revision++;
  }

  replace(items: Iterable<Selected>): void {
    this.items = new Map();
    this.revision++;
    for (const item of items) this.add(item);
  }

  /** Drops what is gone, or no longer passes the test. */
  keepOnly(test: (item: Selected) => boolean): void {
    this.replace(this.all().filter((item) => item.cell.has(item.id) && test(item)));
  }
}
