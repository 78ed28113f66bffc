import { type Change, invertChange } from '../layout/change.js';
import type { Library } from '../layout/library.js';

/** A state of the layout is known by the number of the step that led to it. */
interface Step {
  readonly changes: readonly Change[];
  readonly number: number;
}

/** Never altered, so that an earlier stack can be kept at no cost. */
type Stack = { readonly top: Step; readonly rest: Stack } | undefined;

const stateOf = (done: Stack): number => done?.top.number ?? 0;

/**
 * Undo and redo. Each command is a step, so that a script can undo its last one. When a line or script ends, its steps
 * are joined into one, or taken back if it failed.
 */
export class History {
  private done: Stack;
  private undone: Stack;
  private pending: Change[] = [];
  private lastNumber = 0;
  private beforeGroup: { done?: Stack; undone?: Stack; lastNumber: number } = { lastNumber: 0 };
  private replaying = false;

  constructor(private readonly library: Library) {}

  get state(): number {
    return this.pending.length > 0 ? -1 : stateOf(this.done);
  }

  record(change: Change): void {
    if (this.replaying) return;
    const last = this.pending.at(-1);
    if (last && 'ids' in last && 'ids' in change && last.kind === change.kind && last.cell === change.cell) {
      for (const id of change.ids) (last.ids as number[]).push(id);
    } else {
      this.pending.push('ids' in change ? { ...change, ids: [...change.ids] } : change);
    }
  }

  endStep(): void {
    if (this.pending.length === 0) return;
    // A copy has no spare room, which counts when a script makes millions of steps.
    this.done = { top: { changes: this.pending.slice(), number: ++this.lastNumber }, rest: this.done };
    this.pending = [];
    this.undone = undefined;
  }

  beginGroup(): void {
    this.endStep();
    this.beforeGroup = { done: this.done, undone: this.undone, lastNumber: this.lastNumber };
  }

  endGroup(): void {
    this.endStep();
    const number = stateOf(this.done);
    const steps: Step[] = [];
    for (; this.done && stateOf(this.done) > this.beforeGroup.lastNumber; this.done = this.done.rest)
      steps.push(this.done.top);
    if (steps.length > 0)
      this.done = { top: { changes: steps.reverse().flatMap((step) => step.changes), number }, rest: this.done };
    this.beginGroup();
  }

  /** Goes back to where the group began, through any undos and redos in it. Returns whether that changed anything. */
  abandonGroup(): boolean {
    this.endStep();
    const { done, undone } = this.beforeGroup;
    const changed = stateOf(this.done) !== stateOf(done);
    const toRedo: Step[] = [];
    for (let wanted = done; stateOf(this.done) !== stateOf(wanted);) {
      if (wanted && stateOf(wanted) > stateOf(this.done)) {
        toRedo.push(wanted.top);
        wanted = wanted.rest;
      } else {
        this.undo();
      }
    }
    for (const step of toRedo.reverse()) this.replay(step, false);
    [this.done, this.undone] = [done, undone];
    return changed;
  }

  /** Returns the changes that were taken back, if there were any. */
  undo(): readonly Change[] | undefined {
    this.endStep();
    if (!this.done) return undefined;
    const { top, rest } = this.done;
    this.replay(top, true);
    [this.done, this.undone] = [rest, { top, rest: this.undone }];
    return top.changes;
  }

  redo(): readonly Change[] | undefined {
    this.endStep();
    if (!this.undone) return undefined;
    const { top, rest } = this.undone;
    this.replay(top, false);
    [this.done, this.undone] = [{ top, rest: this.done }, rest];
    return top.changes;
  }

  private replay({ changes }: Step, backwards: boolean): void {
    this.replaying = true;
    try {
      for (const change of backwards ? changes.map(invertChange).reverse() : changes) this.library.apply(change);
    } finally {
      this.replaying = false;
    }
  }
}
