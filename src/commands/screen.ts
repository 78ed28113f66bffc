// Commands that only make sense on a screen: the command line, help, quitting, and the keys of point entry.
import { ReticleError } from '../foundation/error.js';
import { expandPath } from '../foundation/expand-path.js';
import type { Task } from '../foundation/task.js';
import { fitText } from '../foundation/text-width.js';
import { Page } from '../editor/dialogs/page.js';
import { PointEntry } from '../editor/dialogs/point-entry.js';
import { Prompt } from '../editor/dialogs/prompt.js';
import type { Editor } from '../editor/editor.js';
import { LOG_TONES } from '../editor/log.js';
import { adviceFor, completeLine } from './completion.js';
import { type Family, FLIP_DIRECTIONS, overload } from './family.js';
import { settleEdits } from './files.js';
import { commandHelp, keyHelp } from './help.js';
import type { Session } from './session.js';
import { expandShorthand } from './shorthand.js';

const LONGEST_VALUE = 2000;

function* commandLine(session: Session): Task<void> {
  const { editor, typedLines } = session;
  const prompt = new Prompt({
    label: ':',
    placeholder: 'a TELL command, or w, q, e FILE; Tab completes',
    parse: (text) => text.trim(),
    closesWhenEmpty: true,
    history: typedLines,
    complete: (before) => completeLine(session, before),
    advise: (before) => adviceFor(session, before),
  });
  const line = yield* editor.dialogs.ask(prompt);
  if (line === '') return;
  if (typedLines.at(-1) !== line) typedLines.push(line);
  editor.log.say(`:${line}`, 'command');
  const expanded = expandShorthand(line, editor.document.path);
  const value = yield* session.runLine(expanded ?? line, expanded === undefined);
  if (value !== undefined && editor.log.recent.length === 0)
    editor.log.say(fitText(value.slice(0, 2 * LONGEST_VALUE), LONGEST_VALUE));
}

function pointEntry({ dialogs }: Editor): PointEntry {
  if (!(dialogs.top instanceof PointEntry)) throw new ReticleError('no command is waiting for a point');
  return dialogs.top;
}

/** One thing at a time, the most recent first. */
function cancel(editor: Editor): void {
  const { focus, selection, results } = editor;
  const panel = { view: undefined, cells: editor.cellTree, layers: editor.layerList, results }[focus];
  if (panel?.filter) panel.setFilter('');
  else if (panel) editor.focus = 'view';
  else if (selection.size > 0) selection.replace([]);
  else if (results.current) results.current = undefined;
  else editor.rulers = [];
}

export const SCREEN: Family = {
  title: 'Screen',
  commands: [
    { name: 'commandline', help: 'Type a command', overloads: [overload('void ()', commandLine)] },
    {
      name: 'help',
      help: 'Show the keys and commands',
      overloads: [
        overload('void ()', (session) => session.editor.dialogs.ask(new Page('Help', keyHelp(session), 'full'))),
        overload('void (string command)', (session, name) =>
          session.editor.log.say(commandHelp(session, name).join('\n')),
        ),
      ],
    },
    {
      name: 'showlog',
      help: 'Show all output and errors',
      overloads: [
        overload('void ()', ({ editor: { dialogs, log } }) =>
          dialogs.ask(
            new Page(
              'Log',
              log.lines.map(({ text, kind }) => ({ text, tone: LOG_TONES[kind] })),
              'full',
              'bottom',
            ),
          ),
        ),
      ],
    },
    {
      name: 'cancel',
      help: 'Leave the panel, unselect, or clear highlights and rulers',
      overloads: [overload('void ()', ({ editor }) => cancel(editor))],
    },
    {
      name: 'usekeymap',
      help: 'Use another keymap, by name or file',
      overloads: [
        overload('void (string file)', (session, name) => session.host && session.useKeymap(expandPath(name))),
      ],
    },
    {
      name: 'suspend',
      help: 'Go to the shell; fg comes back',
      overloads: [overload('void ()', (session) => session.requireHost().suspend())],
    },
    {
      name: 'quit',
      help: 'Quit',
      overloads: [
        overload('void ()', function* (session) {
          yield* settleEdits(session);
          session.requireHost().quit();
        }),
        overload('void (bool discardEdits)', function* (session, discards) {
          if (!discards) yield* settleEdits(session);
          session.requireHost().quit();
        }),
      ],
    },
    {
      name: 'takepoint',
      help: 'Take the cursor as the next point; twice on one spot ends a polygon or wire',
      overloads: [overload('void ()', ({ editor }) => pointEntry(editor).take())],
    },
    {
      name: 'takebackpoint',
      help: 'Take back the last point',
      overloads: [overload('void ()', ({ editor }) => pointEntry(editor).takeBack())],
    },
    {
      name: 'turnpreview',
      help: 'Turn what is being placed',
      overloads: [overload('void (real angle)', ({ editor }, angle) => pointEntry(editor).turn(angle))],
    },
    {
      name: 'flippreview',
      help: 'Mirror what is being placed',
      overloads: [
        overload('void (int direction)', ({ editor }, direction) =>
          pointEntry(editor).flip(direction === FLIP_DIRECTIONS._vertical),
        ),
      ],
    },
  ],
};
