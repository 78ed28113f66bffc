import { type Change, invertChange } from '../layout/change.js';
import type { Library } from '../layout/library.js';

/** A state of the layout is known by the number of the step that led to it. */
interface Step {
  readonly changes: Change[];
  readonly number: number;
}

/**
 * Undo and redo. Each command is a step, so that a script can undo its last one. When a line or script ends, its steps
 * are joined into one, or taken back if it failed.
 */
export class History {
  private readonly done: Step[] = [];
  private undone: Step[] = [];
  private pending: Change[] = [];
  private lastNumber = 0;
  private groupStart = 0;
  private undoneBeforeGroup: Step[] = [];
  private replaying = false;

  constructor(private readonly library: Library) {}

  get state(): number {
    return this.pending.length > 0 ? -1 : (this.done.at(-1)?.number ?? 0);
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
    this.done.push({ changes: this.pending, number: ++this.lastNumber });
    this.pending = [];
    if (this.undone.length > 0) this.undone = [];
  }

  beginGroup(): void {
    this.endStep();
    this.groupStart = this.done.length;
    this.undoneBeforeGroup = this.undone;
  }

  endGroup(): void {
    this.endStep();
    const steps = this.done.splice(this.groupStart);
    const last = steps.at(-1);
    if (last) this.done.push({ changes: steps.flatMap((step) => step.changes), number: last.number });
    this.groupStart = this.done.length;
  }

  /** Returns whether there was anything to take back. */
  abandonGroup(): boolean {
    this.endStep();
    const steps = this.done.splice(this.groupStart).reverse();
    for (const step of steps) this.replay(step, true);
    if (steps.length > 0) this.undone = this.undoneBeforeGroup;
    return steps.length > 0;
  }

  /** Returns the changes that were taken back, if there were any. */
  undo(): readonly Change[] | undefined {
    this.endStep();
    const step = this.done.at(-1);
    if (!step) return undefined;
    this.replay(step, true);
    this.done.pop();
    this.undone.push(step);
    if (this.done.length < this.groupStart) this.beginGroup();
    return step.changes;
  }

  redo(): readonly Change[] | undefined {
    this.endStep();
    const step = this.undone.at(-1);
    if (!step) return undefined;
    const startsGroup = this.done.length === this.groupStart;
    this.replay(step, false);
    this.undone.pop();
    this.done.push(step);
    if (startsGroup) this.beginGroup();
    return step.changes;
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
