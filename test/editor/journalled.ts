// A session without a screen that journals and saves as one with a screen does.
import { onTestFinished } from 'vitest';
import { openDocument } from '../../src/commands/files.js';
import { Session } from '../../src/commands/session.js';
import { COMMAND_TABLE } from '../../src/commands/table.js';
import { Document } from '../../src/editor/document.js';
import { readJournal } from '../../src/editor/journal-format.js';
import { replayJournal } from '../../src/editor/journal-replay.js';
import { NO_LAYER_MAPS } from '../../src/editor/layer-maps.js';
import { runTask } from '../../src/foundation/task.js';
import { Library } from '../../src/layout/library.js';

export async function openJournalled(path: string) {
  const session = new Session(COMMAND_TABLE);
  const { editor } = session;
  editor.dialogs.onOpen = () => editor.dialogs.top?.cancel();
  await runTask(openDocument(session, path));
  onTestFinished(() => editor.document.close(false));
  return { editor, run: (line: string) => runTask(session.transaction(session.runLine(line, false))) };
}

/** The layout that a journal leads to. */
export async function replayed(journal: string, file?: string): Promise<Library> {
  const { header, groups } = readJournal(journal);
  const library = header.blank
    ? new Library(header.blank)
    : (await runTask(Document.open(file ?? header.file, NO_LAYER_MAPS))).library;
  await runTask(replayJournal(library, groups.flat()));
  return library;
}
