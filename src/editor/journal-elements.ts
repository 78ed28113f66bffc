// Finds the elements that a journal removes. The file need not spell them as the journal does: a save turns a
// rectangular polygon into a box, and joins equal elements into repetitions or takes repetitions apart.
import { isDeepStrictEqual } from 'node:util';
import { tidy } from '../foundation/numbers.js';
import type { Task } from '../foundation/task.js';
import { boxAround } from '../geometry/box.js';
import { addPoints, ORIGIN, type Point, samePoint, subtractPoints } from '../geometry/point.js';
import { normalAngle } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import { type Element, elementPoints, type PathElement, repeatedFrom } from '../layout/element.js';
import { BOX, PLACEMENT, TEXT } from '../layout/element-table.js';
import { memberCount, members, withoutMembers } from '../layout/repetition.js';

/** The members of a larger grid are searched for, not listed. */
const MOST_LISTED_MEMBERS = 10_000;
const ELEMENTS_PER_PAUSE = 2000;

const comparePoints = (a: Point, b: Point): number => a.x - b.x || a.y - b.y;

/** An outline's vertices in an order that does not depend on where it starts. */
function orderedPoints(element: Element): readonly Point[] {
  const points = elementPoints(element);
  return element.kind === 'box' || element.kind === 'polygon' ? points.toSorted(comparePoints) : points;
}

const anchorOf = (element: Element): Point => orderedPoints(element).at(0) ?? ORIGIN;

function extensions({ ends, width }: PathElement): unknown {
  if (typeof ends === 'object') return [ends.begin, ends.end];
  return { flush: [0, 0], square: [width / 2, width / 2], round: ends }[ends];
}

/** Equal for elements that differ only in place, repetition, spelling, or the cell they place, which may be renamed. */
function formOf(element: Element): string {
  const points = orderedPoints(element);
  return JSON.stringify([
    element.kind === 'box' ? 'polygon' : element.kind,
    'layer' in element && [element.layer.layer, element.layer.datatype],
    points.flatMap(({ x, y }) => [x - points[0].x, y - points[0].y]),
    element.kind === 'path' && [element.width, extensions(element)],
    element.kind === 'text' && element.text,
    'origin' in element && [tidy(normalAngle(element.angle ?? 0)), !element.mirror, tidy(element.magnification ?? 1)],
    element.properties ?? [],
  ]);
}

function repetitionKey({ repetition }: Element): string {
  if (repetition && 'offsets' in repetition) return JSON.stringify(repetition.offsets);
  const axes = repetition
    ? ([
        [repetition.columns, repetition.columnStep],
        [repetition.rows, repetition.rowStep],
      ] as const)
    : [];
  return axes
    .flatMap(([count, { x, y }]) => (count > 1 ? `${count} ${x} ${y}` : []))
    .sort()
    .join();
}

const placeKey = (form: string, { x, y }: Point): string => `${x},${y}${form}`;
const wholeKey = (element: Element): string => placeKey(formOf(element), anchorOf(element)) + repetitionKey(element);
const placedName = (element: Element): string | undefined => (element.kind === 'placement' ? element.cell : undefined);

function listAt<T>(lists: Map<string, T[]>, key: string): T[] {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  return list;
}

interface MemberIndex {
  /** By form and place. */
  readonly listed: Map<string, [id: number, member: number][]>;
  /** By form. */
  readonly largeGrids: Map<string, number[]>;
}

/** Adds and removes by value in one cell, reading it once, or twice if a removal concerns members of repetitions. */
export class CellByValue {
  private wholes: Map<string, number[]> | undefined;
  private memberIndex: MemberIndex | undefined;
  /** Members that are removed, but still stand in their repetition until `splitRepetitions`. */
  private readonly taken = new Map<number, Set<number>>();

  /** `wanted` holds everything that will be removed, from any cell. */
  constructor(
    private readonly cell: Cell,
    private readonly wanted: Removals,
  ) {}

  add(element: Element): void {
    const id = this.cell.insert(element);
    if (this.wholes) listAt(this.wholes, wholeKey(element)).push(id);
    if (this.memberIndex) this.indexMembers(this.memberIndex, id, element);
  }

  /** Returns whether it was there. */
  *remove(element: Element): Task<boolean> {
    const { cell, taken } = this;
    const alike = ((this.wholes ??= yield* this.scanWholes()).get(wholeKey(element)) ?? []).filter(
      (id) => cell.has(id) && !taken.has(id) && placedName(cell.get(id)) === placedName(element),
    );
    const id =
      alike.findLast((each) => isDeepStrictEqual(JSON.parse(JSON.stringify(cell.get(each))), element)) ?? alike.at(-1);
    if (id === undefined) return yield* this.takeMembers(element);
    cell.remove(id);
    return true;
  }

  splitRepetitions(): void {
    for (const [id, gone] of this.taken) {
      const whole = this.cell.get(id);
      this.cell.remove(id);
      for (const { offset, repetition } of whole.repetition ? withoutMembers(whole.repetition, gone) : [])
        this.add(repeatedFrom(whole, offset, repetition));
    }
    this.taken.clear();
  }

  /** All of them, or none. */
  private *takeMembers(element: Element): Task<boolean> {
    const index = (this.memberIndex ??= yield* this.scanMembers());
    const [form, anchor] = [formOf(element), anchorOf(element)];
    const found: [id: number, member: number][] = [];
    for (const { offset } of members(element.repetition)) {
      const next = this.findMember(index, form, addPoints(anchor, offset), placedName(element));
      if (!next) {
        for (const [id, member] of found) {
          const gone = this.taken.get(id);
          if (gone?.delete(member) && gone.size === 0) this.taken.delete(id);
        }
        return false;
      }
      this.taken.set(next[0], (this.taken.get(next[0]) ?? new Set<number>()).add(next[1]));
      if (found.push(next) % ELEMENTS_PER_PAUSE === 0) yield;
    }
    return true;
  }

  private findMember(index: MemberIndex, form: string, at: Point, placed?: string): [number, number] | undefined {
    const { cell, taken } = this;
    const inGrids = (index.largeGrids.get(form) ?? []).flatMap((id) => {
      const grid = cell.row(id);
      const wanted = subtractPoints(at, anchorOf(grid));
      return [...members(grid.repetition, boxAround([wanted]))]
        .filter(({ offset }) => samePoint(offset, wanted))
        .map((member): [number, number] => [id, member.index]);
    });
    return [...(index.listed.get(placeKey(form, at)) ?? []), ...inGrids].find(
      ([id, member]) =>
        cell.has(id) && !taken.get(id)?.has(member) && (placed === undefined || placedName(cell.get(id)) === placed),
    );
  }

  private *scanWholes(): Task<Map<string, number[]>> {
    const wholes = new Map<string, number[]>();
    for (const chunk of this.cell.chunks) {
      const { kinds, boxes, data, pointsAt } = chunk.table();
      for (let index = 0; index < chunk.count; index++) {
        const hasPoints = kinds[index] !== BOX && kinds[index] !== TEXT && kinds[index] !== PLACEMENT;
        const id = chunk.firstId + index;
        if (this.wanted.firstX.has(hasPoints ? data[pointsAt[index] + 1] : boxes[index * 4]))
          listAt(wholes, wholeKey(this.cell.row(id))).push(id);
      }
      yield;
    }
    return wholes;
  }

  private *scanMembers(): Task<MemberIndex> {
    const index: MemberIndex = { listed: new Map(), largeGrids: new Map() };
    for (const [id, element] of this.cell.entries()) {
      this.indexMembers(index, id, element);
      if (id % ELEMENTS_PER_PAUSE === 0) yield;
    }
    return index;
  }

  private indexMembers({ listed, largeGrids }: MemberIndex, id: number, element: Element): void {
    const { repetition } = element;
    const [form, anchor] = [formOf(element), anchorOf(element)];
    if (!this.wanted.forms.has(form)) return;
    if (repetition && 'columns' in repetition && memberCount(repetition) > MOST_LISTED_MEMBERS)
      return void listAt(largeGrids, form).push(id);
    for (const { offset, index } of members(repetition))
      listAt(listed, placeKey(form, addPoints(anchor, offset))).push([id, index]);
  }
}

/** Lets a scan pass over nearly every element of a cell. */
export class Removals {
  readonly firstX = new Set<number>();
  readonly forms = new Set<string>();

  add(element: Element): void {
    this.firstX.add(elementPoints(element)[0]?.x).add(anchorOf(element).x);
    this.forms.add(formOf(element));
  }
}
