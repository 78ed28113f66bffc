import { Cancelled, ReticleError } from '../../foundation/error.js';
import { type Task, wait } from '../../foundation/task.js';

export interface KeyPress {
  readonly name: string;
  /** What a printable key types. */
  readonly text?: string;
}

/** A key and what it does now. */
export type Hint = readonly [keys: string, action: string];

/** Something that a command waits for the user to answer. */
export abstract class Dialog<T = unknown> {
  /** Why the last answer was not taken. */
  problem: string | undefined;
  /** Set by the stack while the dialog is open. */
  settle: ((outcome: { value: T } | undefined) => void) | undefined;

  /** Gets every key but Esc. */
  abstract press(key: KeyPress): void;

  abstract hints(): Hint[];

  cancel(): void {
    this.settle?.(undefined);
  }

  protected answer(value: T): void {
    this.settle?.({ value });
  }

  /** Stays open and says why if the action is refused. */
  protected attempt(action: () => void): void {
    try {
      this.problem = undefined;
      action();
    } catch (error) {
      if (!(error instanceof ReticleError)) throw error;
      this.problem = error.message;
    }
  }
}

/** The open dialogs; the last one has the keys. */
export class Dialogs {
  readonly open: Dialog[] = [];
  /** Undefined without a screen. */
  onOpen: (() => void) | undefined;

  get top(): Dialog | undefined {
    return this.open.at(-1);
  }

  get available(): boolean {
    return this.onOpen !== undefined;
  }

  mustBeAvailable(): void {
    if (!this.available)
      throw new ReticleError('this form is interactive and needs a screen; give it all its arguments instead');
  }

  /** Throws Cancelled on Esc. */
  *ask<T>(dialog: Dialog<T>): Task<T> {
    this.mustBeAvailable();
    const answer = new Promise<T>((resolve, reject) => {
      dialog.settle = (outcome) => {
        dialog.settle = undefined;
        this.open.splice(this.open.indexOf(dialog as Dialog), 1);
        if (outcome) resolve(outcome.value);
        else reject(new Cancelled());
      };
    });
    this.open.push(dialog as Dialog);
    this.onOpen?.();
    return yield* wait(answer);
  }
}
