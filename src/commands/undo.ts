import { ReticleError } from '../foundation/error.js';
import { counted } from '../foundation/numbers.js';
import type { Task } from '../foundation/task.js';
import type { Change } from '../layout/change.js';
import type { Editor } from '../editor/editor.js';
import { type Family, overload } from './family.js';

function travel(editor: Editor, verb: 'undo' | 'redo'): void {
  editor.document.mustBeEditable();
  const changes = editor.document.history[verb]();
  if (!changes) return editor.log.warn(`nothing to ${verb}`);
  editor.afterUndo(changes);
  if (editor.dialogs.available) editor.log.say(`${verb}: ${changesText(changes)}`);
}

function changesText(changes: readonly Change[]): string {
  const count = (kind: string): number =>
    changes.reduce((sum, change) => sum + (change.kind === kind && 'ids' in change ? change.ids.length : 0), 0);
  const [added, removed] = [count('add'), count('remove')];
  const { cell, kind } = changes[0];
  if (kind !== 'add' && kind !== 'remove') return `${kind} cell ${cell.name}`;
  return `${added && removed ? 'change' : kind} ${counted(removed || added, 'element')} in ${cell.name}`;
}

export const UNDO: Family = {
  title: 'Undo',
  commands: [
    { name: 'undo', help: 'Undo', overloads: [overload('void ()', ({ editor }) => travel(editor, 'undo'))] },
    { name: 'redo', help: 'Redo', overloads: [overload('void ()', ({ editor }) => travel(editor, 'redo'))] },
    {
      name: 'again',
      help: 'Repeat the last editing command',
      overloads: [
        overload('void ()', function* (session): Task<void> {
          const line = session.repeatableLine;
          if (line === undefined) throw new ReticleError('there is nothing to repeat yet');
          // A line that itself calls again must not repeat itself.
          session.repeatableLine = undefined;
          try {
            yield* session.runLine(line, false);
          } finally {
            session.repeatableLine = line;
          }
        }),
      ],
    },
  ],
};
