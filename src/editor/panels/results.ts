import type { Box } from '../../geometry/box.js';
import type { Cell } from '../../layout/cell.js';
import { nameFilter } from '../list-cursor.js';
import type { Stroke } from '../sketch.js';
import { Panel } from './panel.js';

/** A place to look at: a search hit, a difference or a rule-check marker. */
export interface Result {
  readonly label: string;
  /** Said when it is visited. */
  readonly detail: string;
  /** The cell that `box` and `strokes` are in. Without one there is nothing to show. */
  readonly cell: Cell | undefined;
  readonly box: Box;
  readonly strokes: readonly Stroke[];
}

export interface ResultGroup {
  readonly title: string;
  readonly results: Result[];
  readonly description?: string;
}

export interface ResultRow {
  readonly group: ResultGroup;
  /** Undefined for the group's heading. */
  readonly result?: Result;
}

/** With more results than this, groups start folded, so that all their headings show. */
const MOST_UNFOLDED = 60;

/** One list for find, diff and markers. */
export class Results extends Panel<ResultRow> {
  title = '';
  groups: readonly ResultGroup[] = [];
  /** The one that was visited last, and is highlighted. */
  current: Result | undefined;
  private unfolded = new Set<ResultGroup>();
  private revision = 0;

  get isEmpty(): boolean {
    return this.title === '';
  }

  /** The groups may go on growing afterwards. */
  show(title: string, groups: readonly ResultGroup[]): void {
    const few = groups.length === 1 || groups.reduce((sum, group) => sum + group.results.length, 0) <= MOST_UNFOLDED;
    [this.title, this.groups, this.current, this.filter, this.cursor.at] = [title, groups, undefined, '', 0];
    this.unfolded = new Set(few ? groups : []);
    this.revision++;
  }

  isFolded(group: ResultGroup): boolean {
    return !this.unfolded.has(group) && !this.filter;
  }

  fold(folded: boolean): void {
    const group = this.chosen?.group;
    if (!group) return;
    if (folded) this.unfolded.delete(group);
    else this.unfolded.add(group);
    this.revision++;
    if (folded) this.cursor.at = this.rows.findIndex((row) => row.group === group);
  }

  /** Makes a result current: the given one, or that many on from the current, going round. Returns its position. */
  visit(target: Result | number): { group: ResultGroup; result: Result; position: number; total: number } | undefined {
    const all = this.groups.flatMap((group) => this.matching(group).map((result) => ({ group, result })));
    if (all.length === 0) return undefined;
    const from = all.findIndex(({ result }) => result === (typeof target === 'number' ? this.current : target));
    const position =
      typeof target !== 'number'
        ? from
        : from < 0 && target < 0
          ? all.length - 1
          : (((from + target) % all.length) + all.length) % all.length;
    const { group, result } = all[position];
    this.current = result;
    this.unfolded.add(group);
    this.revision++;
    this.cursor.at = this.rows.findIndex((row) => row.result === result);
    return { group, result, position, total: all.length };
  }

  protected isSame(a: ResultRow, b: ResultRow): boolean {
    return a.group === b.group && a.result === b.result;
  }

  protected dependencies(): readonly unknown[] {
    return [this.revision, this.groups.reduce((sum, group) => sum + group.results.length, 0)];
  }

  protected makeRows(): ResultRow[] {
    return this.groups.flatMap((group) => {
      const results = this.isFolded(group) ? [] : this.matching(group);
      return this.filter && results.length === 0 ? [] : [{ group }, ...results.map((result) => ({ group, result }))];
    });
  }

  private matching(group: ResultGroup): Result[] {
    const matches = nameFilter(this.filter);
    return this.filter ? group.results.filter(({ label }) => matches(`${group.title} ${label}`)) : group.results;
  }
}
