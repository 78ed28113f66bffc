import type { Task } from '../foundation/task.js';
import { openDocument, saveDocument } from '../commands/files.js';
import { Session } from '../commands/session.js';
import { COMMAND_TABLE } from '../commands/table.js';
import { parseArguments, UsageError } from './arguments.js';
import { print, warn, withProgress } from './batch.js';
import { checkOutputName } from './convert.js';
import { USAGES } from './usage.js';

export async function run(argv: readonly string[]): Promise<void> {
  const args = parseArguments(argv, USAGES.run);
  const script = args.operands.at(0);
  const [code, input, output] = [args.value('eval'), args.value('input'), args.value('output')];
  if (script === undefined && code === undefined) throw new UsageError('give a script, or code with -e');
  if (output !== undefined) checkOutputName(output);
  const session = new Session(COMMAND_TABLE);
  session.editor.log.sink = ({ kind, text }) => (kind === 'output' ? void print(`${text}\n`) : warn(text));
  function* work(): Task<void> {
    yield* session.startUp(input, args.value('layers'));
    if (input !== undefined) yield* openDocument(session, input);
    if (script !== undefined) yield* session.runFile(script);
    if (code !== undefined) yield* session.interpreter.run(code, { file: '-e', lenient: true });
    if (output !== undefined) yield* saveDocument(session, output);
  }
  await withProgress(work());
}
