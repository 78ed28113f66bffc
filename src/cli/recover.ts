import { existsSync } from 'node:fs';
import { ReticleError } from '../foundation/error.js';
import { printable } from '../foundation/file-string.js';
import { counted } from '../foundation/numbers.js';
import type { Task } from '../foundation/task.js';
import { formatOfSuffix } from '../formats/detect.js';
import { errorInFile } from '../formats/layout-file.js';
import { Library } from '../layout/library.js';
import { Document } from '../editor/document.js';
import { canonicalPath, sameStamp, stampOf } from '../editor/file-stamp.js';
import { dropJournal, findJournals, type LeftJournal } from '../editor/journal-folder.js';
import { replayJournal } from '../editor/journal-replay.js';
import { NO_LAYER_MAPS } from '../editor/layer-maps.js';
import { parseArguments } from './arguments.js';
import { print, warn, withProgress } from './batch.js';
import { checkOutputName } from './convert.js';
import { USAGES } from './usage.js';

/** Returns whether every edit applied. */
function* applyJournal(journal: LeftJournal, path: string, output: string, force: boolean): Task<boolean> {
  const { blank, layerMap = [] } = journal.header;
  const maps = { ...NO_LAYER_MAPS, [formatOfSuffix(path) ?? 'gds']: layerMap };
  const document = blank ? new Document(new Library(blank), path) : yield* Document.open(path, maps);
  let whole = true;
  const passOver = (cause: string): void => {
    whole = false;
    warn(cause);
  };
  try {
    yield* replayJournal(document.library, journal.groups.flat(), force ? passOver : undefined);
  } catch (error) {
    throw errorInFile(journal.path, error);
  }
  for (const note of (yield* document.save(output, maps)).notes) warn(`${output}: ${note}`);
  return whole;
}

export async function recover(argv: readonly string[]): Promise<void> {
  const args = parseArguments(argv, USAGES.recover);
  const [path] = args.operands;
  const output = args.value('output') ?? path;
  const inPlace = canonicalPath(output) === canonicalPath(path);
  if (!inPlace) checkOutputName(output);
  const { left, running, problems } = findJournals(canonicalPath(path));
  for (const problem of problems) warn(problem);
  const journal = left.at(0);
  if (!journal)
    throw new ReticleError(
      `${path}: there are no unsaved edits to recover${running.length > 0 ? `; the Reticle that has it open (process ${running[0]}) is still running` : ''}`,
    );
  if (!sameStamp(journal.header.stamp, stampOf(path)) && existsSync(path) && !args.has('force')) {
    throw new ReticleError(
      `${path}: the file has changed since these edits were made. The journal ${journal.path} is kept; --force applies what still fits`,
    );
  }
  if (journal.torn) warn(`${journal.path}: its last edit was not written whole and is left out`);
  const whole = await withProgress(applyJournal(journal, path, output, args.has('force')));
  if (inPlace && whole) dropJournal(journal);
  if (left.length > 1)
    warn(`there ${left.length > 2 ? 'are' : 'is'} also ${counted(left.length - 1, 'older journal')} of this file`);
  await print(`recovered ${counted(journal.groups.length, 'edit')} into ${printable(output)}\n`);
}
