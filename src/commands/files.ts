// Opening, saving and leaving a layout, with the questions that keep work from being lost.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { Cancelled, ReticleError } from '../foundation/error.js';
import { expandPath } from '../foundation/expand-path.js';
import { counted } from '../foundation/numbers.js';
import { packagePath } from '../foundation/package-path.js';
import type { Task } from '../foundation/task.js';
import { SourceChanged } from '../formats/byte-source.js';
import { formatOfSuffix } from '../formats/detect.js';
import { Library } from '../layout/library.js';
import type { ChunkListener } from '../layout/library-builder.js';
import { withPriming } from '../render/priming.js';
import { Document, type SaveResult } from '../editor/document.js';
import type { Editor } from '../editor/editor.js';
import { canonicalPath, sameStamp, stampOf } from '../editor/file-stamp.js';
import { dropJournal, findJournals, type LeftJournal } from '../editor/journal-folder.js';
import type { JournalBase } from '../editor/journal-format.js';
import { replayJournal } from '../editor/journal-replay.js';
import type { Result } from '../editor/panels/results.js';
import { askChoice, askValue, notEmpty } from './questions.js';
import type { Session } from './session.js';

const FIRST_CELL = 'TOP';
/** Offered in place of a file that cannot be the layout's own. */
const SUGGESTED_FILE = 'my-chip.gds';

export interface OpenOptions {
  readonly cell?: string;
  readonly partial?: boolean;
}

function readDocument({ editor }: Session, path: string, partial = false): Task<Document> {
  const open = (onChunk?: ChunkListener): Task<Document> =>
    Document.open(path, editor.layers.maps, { partial, onChunk });
  return editor.dialogs.available ? withPriming(path, open) : open();
}

/** Makes it the open document. On a screen its edits are journalled from here on. */
export function adoptDocument(session: Session, document: Document, cellName?: string): void {
  const { editor } = session;
  const { library, path } = document;
  if (session.readOnly) document.readOnly ??= 'the layout was opened with --read-only';
  editor.replaceDocument(document, cellName === undefined ? undefined : library.cell(cellName));
  if (editor.dialogs.available) document.startJournal((text) => editor.log.warn(text));
  for (const warning of library.warnings) editor.log.warn(`${path}: ${warning}`);
  if (library.damage) editor.log.warn(`${path}: ${library.damage}; showing what comes before, read-only`);
}

/** Opens a file, or on a screen offers to start it. Then offers any edits that were left unsaved. */
export function* openDocument(session: Session, path: string, { cell, partial }: OpenOptions = {}): Task<void> {
  const { editor } = session;
  const onScreen = editor.dialogs.available && !session.readOnly;
  const journals = onScreen ? findJournals(canonicalPath(path)) : undefined;
  const isNew = onScreen && !existsSync(path) && formatOfSuffix(path) !== undefined;
  const left = journals?.left.at(0);
  if (
    isNew &&
    !left &&
    (yield* askChoice(editor, `${path} does not exist. Start a new layout?`, { y: 'yes', n: 'no' })) === 'n'
  )
    throw new Cancelled();
  const document = isNew ? newDocument(path, cell ?? FIRST_CELL) : yield* readDocument(session, path, partial);
  if (cell !== undefined && !isNew && !document.library.cell(cell)) {
    document.close(false);
    throw new ReticleError(`${path}: there is no cell "${cell}"`);
  }
  adoptDocument(session, document, cell);
  for (const problem of journals?.problems ?? []) editor.log.warn(problem);
  for (const pid of journals?.running ?? [])
    editor.log.warn(
      `another Reticle (process ${pid}) has this file open; you will be asked before overwriting what it saves`,
    );
  if (left && !document.readOnly) yield* offerRecovery(session, path, left, journals?.left.length ?? 0);
  editor.document.history.beginGroup();
}

function newDocument(path: string, firstCell: string): Document {
  const library = new Library({ name: basename(path).replace(/\..*/, '') || undefined });
  library.addCell(firstCell);
  return new Document(library, path);
}

/** Discarding takes two keys, since keys typed ahead may answer a question that was never seen. */
function* askAboutJournal(editor: Editor, { header, groups, modified, foreign }: LeftJournal): Task<'y' | 'n' | 'd'> {
  const edits = counted(groups.length, 'unsaved edit');
  const changed = !header.blank && !sameStamp(header.stamp, stampOf(header.file));
  const question = [
    `${edits} ${header.blank ? 'to a new layout of this name ' : ''}from ${modified.toLocaleString('sv')}`,
    ` ${groups.length === 1 ? 'was' : 'were'} left behind`,
    foreign ? ` on ${header.host}, where Reticle may still be running` : '',
    changed ? ', but the file has changed since. Apply what still fits?' : '. Recover?',
  ].join('');
  try {
    const answer = yield* askChoice(editor, question, { y: changed ? 'apply' : 'recover', n: 'not now', d: 'discard' });
    if (answer !== 'd') return answer;
    return (yield* askChoice(editor, `Discard ${edits} for good?`, { y: 'discard', n: 'keep' })) === 'y' ? 'd' : 'n';
  } catch (error) {
    if (error instanceof Cancelled) return 'n';
    throw error;
  }
}

/** Opens what the edits were made to, if that is not what is open: an empty layout, or the file with other layer numbers. */
function* openJournalBase(session: Session, path: string, { blank, layerMap = [] }: JournalBase): Task<void> {
  const { document, layers, log } = session.editor;
  const { format } = document.library;
  if (blank) return adoptDocument(session, new Document(new Library(blank), path));
  if (!format || JSON.stringify(layerMap) === JSON.stringify(document.layerMap)) return;
  layers.maps = { ...layers.maps, [format]: layerMap };
  yield* reloadDocument(session, path);
  log.warn('the layer map is now the one that these edits were made with');
}

function* applyJournal(session: Session, path: string, journal: LeftJournal): Task<void> {
  yield* openJournalBase(session, path, journal.header);
  const { editor } = session;
  const { document, log } = editor;
  let fits = true;
  yield* replayJournal(document.library, journal.groups.flat(), (cause) => {
    fits = false;
    log.warn(cause);
  });
  document.acknowledge();
  // Recovered edits are not to be taken back if the line fails later.
  document.history.beginGroup();
  editor.afterUndo([]);
  if (journal.torn) log.warn('the end of the journal was not written whole, and is left out');
  log.say(`recovered ${counted(journal.groups.length, 'edit')}; not saved yet`);
  if (fits && document.hasJournal) dropJournal(journal);
}

function* offerRecovery(session: Session, path: string, journal: LeftJournal, count: number): Task<void> {
  const { editor } = session;
  const { log } = editor;
  const answer = yield* askAboutJournal(editor, journal);
  if (answer === 'n') return log.say(`the edits stay in ${journal.path}`);
  if (answer === 'd') dropJournal(journal, true);
  else yield* applyJournal(session, path, journal);
  if (count > 1) log.warn(`${counted(count - 1, 'older journal')} will be offered the next time this file is opened`);
}

/** Reads the file again, keeping cell, view, layer state and results. */
export function* reloadDocument(session: Session, path: string): Task<void> {
  showReloaded(session, yield* readDocument(session, path));
}

function showReloaded(session: Session, document: Document): void {
  const { editor } = session;
  const { navigation, camera, rulers, units, focus } = editor;
  const { title, groups } = editor.results;
  const [name, trail, view] = [navigation.viewed?.name, navigation.trail, camera.view];
  adoptDocument(session, document, name);
  if (navigation.viewed?.name !== name || document.library.dbu !== units.dbu) return;
  navigation.trail = trail.flatMap((step) =>
    [document.library.cell(step.cell.name) ?? []].flat().map((cell) => ({ ...step, cell })),
  );
  camera.view = { ...view, fitted: undefined };
  editor.rulers = rulers;
  const renewed = (result: Result): Result => ({
    ...result,
    cell: result.cell && document.library.cell(result.cell.name),
  });
  editor.showResults(
    title,
    groups.map((group) => ({ ...group, results: group.results.map(renewed) })),
  );
  editor.focus = focus;
}

/** A large file is read as it is needed, so once it is rewritten in place, the edits are all that is left to save. */
function* moveEditsToRewrittenFile(session: Session, path: string): Task<void> {
  const { editor } = session;
  const question = `Not saved: another program has rewritten ${path}, and its old content is gone. Read it again and apply your edits to it?`;
  if ((yield* askChoice(editor, question, { y: 'apply', n: 'no' })) === 'n') return;
  const document = yield* readDocument(session, path);
  const journal = editor.document.leaveJournal();
  if (!journal) return document.close(false);
  showReloaded(session, document);
  yield* applyJournal(session, path, journal);
}

function* writeDocument(session: Session, path: string): Task<SaveResult> {
  const { document, layers } = session.editor;
  try {
    return yield* document.save(path, layers.maps);
  } catch (error) {
    const hasEditsToMove = document.dirty && document.hasJournal && document.changedOnDisk;
    if (!(error instanceof SourceChanged) || !hasEditsToMove || document.path === undefined) throw error;
    yield* moveEditsToRewrittenFile(session, document.path);
    // Nothing was saved, so what was to follow, such as quitting, must not.
    throw new Cancelled();
  }
}

export function* saveDocument(session: Session, given?: string): Task<void> {
  const { editor } = session;
  const { document, log, dialogs } = editor;
  const isSample = dialogs.available && document.isAt(packagePath('samples', 'chip.gds'));
  const asksName = isSample || (dialogs.available && document.path === undefined);
  const parseName = (text: string): string => expandPath(notEmpty(text));
  const path = given ?? (asksName ? yield* askValue(session, 'save as', parseName, SUGGESTED_FILE) : document.path);
  if (path === undefined) throw new ReticleError('this layout has no file yet; use saveas("FILE")');
  const isOwn = !isSample && document.isAt(path);
  if (document.readOnly && document.isAt(path)) throw new ReticleError(`${path}: not saved: ${document.readOnly}`);
  const endangered = existsSync(path) && (isOwn ? document.changedOnDisk : dialogs.available);
  const danger = `${path} ${isOwn && !document.isNew ? 'has changed on disk since it was read' : 'exists already'}`;
  if (endangered && !dialogs.available && given === undefined)
    throw new ReticleError(`${danger}; saveas overwrites it`);
  if (
    endangered &&
    dialogs.available &&
    (yield* askChoice(editor, `${danger}. Overwrite it?`, { y: 'overwrite', n: 'no' })) === 'n'
  )
    throw new Cancelled();
  const { notes, faithful } = yield* writeDocument(session, path);
  for (const note of notes) log.warn(`${path}: ${note}`);
  if (!dialogs.available) return;
  if (!faithful) yield* reloadDocument(session, path);
  log.say(faithful ? `saved ${path}` : `saved ${path} and read it back as that format holds it; undo starts afresh`);
}

/** Asks what to do with unsaved edits. Throws Cancelled if the user wants to stay. */
export function* settleEdits(session: Session): Task<void> {
  const { editor } = session;
  if (!editor.document.dirty || !editor.dialogs.available) return;
  const answer = yield* askChoice(
    editor,
    `Save the changes to ${basename(editor.document.path ?? 'this layout')} first?`,
    {
      y: 'save',
      n: 'discard them',
    },
  );
  if (answer === 'y') yield* saveDocument(session);
}
