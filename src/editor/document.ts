import { ReticleError } from '../foundation/error.js';
import type { Task } from '../foundation/task.js';
import { formatOfSuffix } from '../formats/detect.js';
import type { ReadOptions } from '../formats/format.js';
import { readLayout, writeLayout } from '../formats/layout-file.js';
import type { LayoutFormat, Library } from '../layout/library.js';
import { canonicalPath, type FileStamp, sameStamp, stampOf } from './file-stamp.js';
import { History } from './history.js';
import { Journal } from './journal.js';
import { type LeftJournal, readLeftJournal } from './journal-folder.js';
import type { JournalEntry } from './journal-format.js';
import {
  type LayerMapEntry,
  type LayerMaps,
  outputOptionsFor,
  readOptionsFor,
  renumberFromFile,
} from './layer-maps.js';

export interface SaveResult {
  /** What the format could not hold as it was. */
  readonly notes: string[];
  /** Whether reading the file would give the layout that is open. If not, further edits must start from the file. */
  readonly faithful: boolean;
}

/** A layout with its file, undo history and journal. */
export class Document {
  readonly history: History;
  /** Why edits are refused, if they are. */
  readOnly: string | undefined;
  /** What had become of the file when it was last looked at. */
  onDisk: 'changed' | 'deleted' | undefined;
  private savedState = 0;
  private journal: Journal | undefined;
  private warn: ((text: string) => void) | undefined;
  /** The format that its file is in, once it has one. */
  private format: LayoutFormat | undefined;

  constructor(
    readonly library: Library,
    public path?: string,
    /** The file as it was last read or written. */
    private stamp: FileStamp = null,
    readonly layerMap: readonly LayerMapEntry[] = [],
  ) {
    this.format = library.format;
    this.history = new History(library);
    if (library.damage) this.readOnly = 'only the first part of this file could be read';
    library.onChange = (change) => {
      this.mustBeEditable();
      this.journal?.record(change);
      this.history.record(change);
    };
  }

  static *open(path: string, maps: LayerMaps, options: ReadOptions = {}): Task<Document> {
    const stamp = stampOf(path);
    const library = yield* readLayout(path, { ...options, ...readOptionsFor(maps) });
    renumberFromFile(library, maps);
    return new Document(library, path, stamp, maps[library.format ?? 'gds']);
  }

  get dirty(): boolean {
    return this.history.state !== this.savedState;
  }

  /** Whether it has never been read from a file or saved to one. */
  get isNew(): boolean {
    return this.stamp === null;
  }

  get changedOnDisk(): boolean {
    return this.path !== undefined && !sameStamp(this.stamp, stampOf(this.path));
  }

  /** Whether `onDisk` has news. */
  lookAtDisk(): boolean {
    const { path, onDisk: before } = this;
    this.onDisk = path === undefined || !this.changedOnDisk ? undefined : stampOf(path) ? 'changed' : 'deleted';
    return this.onDisk !== before;
  }

  get hasJournal(): boolean {
    return this.journal?.works ?? false;
  }

  isAt(path: string): boolean {
    return this.path !== undefined && canonicalPath(path) === canonicalPath(this.path);
  }

  mustBeEditable(): void {
    if (this.readOnly) throw new ReticleError(`no edits: ${this.readOnly}`);
  }

  /** Only a layout with a file name can have a journal. It must be as the file has it, or have only empty cells. */
  startJournal(warn: (text: string) => void): void {
    const { path, stamp, library, layerMap } = this;
    this.warn = warn;
    if (path === undefined || this.readOnly) return;
    const previous = this.journal;
    const blank = this.isNew ? { name: library.name, dbu: library.dbu } : undefined;
    const opening = blank ? library.cells().map(({ name }): JournalEntry => ['create', name]) : [];
    this.journal = new Journal({ file: canonicalPath(path), stamp, blank, layerMap }, warn, opening);
    previous?.discard();
  }

  /** Makes the edits so far recoverable. */
  acknowledge(): void {
    this.journal?.endGroup();
  }

  /** Stops journalling, and gives the journal for its edits to be applied elsewhere. It stays until it is dropped. */
  leaveJournal(): LeftJournal | undefined {
    const { journal } = this;
    if (!journal?.works) return undefined;
    journal.endGroup();
    const left = readLeftJournal(journal.path);
    journal.close();
    this.journal = undefined;
    return left;
  }

  /** From then on the document belongs to `path`. */
  *save(path: string, maps: LayerMaps): Task<SaveResult> {
    const { library } = this;
    const format = (this.isAt(path) ? this.format : undefined) ?? formatOfSuffix(path);
    this.history.endStep();
    this.acknowledge();
    const { state } = this.history;
    const notes = yield* writeLayout(library, path, { format, ...(format && outputOptionsFor(format, maps)) });
    const isUnmapped = format !== undefined && maps[format].length + this.layerMap.length === 0;
    const faithful =
      notes.length === 0 &&
      !library.damage &&
      isUnmapped &&
      (format === 'gds' ? (library.format ?? 'gds') === 'gds' : format === 'oasis' && library.format === format);
    this.path = path;
    this.stamp = stampOf(path);
    this.onDisk = undefined;
    this.savedState = state;
    this.format = format;
    if (this.warn) this.startJournal(this.warn);
    return { notes, faithful };
  }

  /** `keepEdits` leaves the journal of unsaved edits for recovery. */
  close(keepEdits: boolean): void {
    if (keepEdits && this.dirty) this.journal?.close();
    else this.journal?.discard();
    this.journal = undefined;
    this.library.close();
  }
}
