import { isTask, type Task } from '../foundation/task.js';
import type { ElementRef } from '../editor/selection.js';
import { type Command, declarations } from '../tell/command.js';
import type { Session } from './session.js';

export const { overload } = declarations<Session, ElementRef>();

export const FLIP_DIRECTIONS = { _vertical: 1, _horizontal: 2 };

/** Commands that belong together, as help and the reference list them. */
export interface Family {
  readonly title: string;
  /** Whether a line that used one of them is what `again` repeats. */
  readonly repeatable?: boolean;
  readonly commands: readonly Command<Session>[];
}

/** The family's commands, each ending an undo step when it is done. */
export function withUndoSteps({ commands, repeatable }: Family): Command<Session>[] {
  const done = <T>(session: Session, result: T): T => {
    session.editor.document.history.endStep();
    if (repeatable) session.repeatables++;
    return result;
  };
  function* whenDone(session: Session, task: Task<unknown>): Task<unknown> {
    return done(session, yield* task);
  }
  return commands.map((command) => ({
    ...command,
    overloads: command.overloads.map(({ signature, run }) => ({
      signature,
      run: (session, ...args) => {
        const result = run(session, ...args);
        return isTask(result) ? whenDone(session, result) : done(session, result);
      },
    })),
  }));
}
