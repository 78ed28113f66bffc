// A journal is lines of JSON: a header, then entries. Each group of entries ends with a checksum line, and counts only
// if that is there and right. Elements are named by value, so a journal does not depend on how a file is indexed.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { fileError, ReticleError } from '../foundation/error.js';
import type { Change } from '../layout/change.js';
import type { Element } from '../layout/element.js';
import type { FileStamp } from './file-stamp.js';
import { hasEntryShape, hasHeaderShape } from './journal-schema.js';
import type { LayerMapEntry } from './layer-maps.js';

export const JOURNAL_FORMAT = 'reticle-journal';
export const JOURNAL_VERSION = 1;

/** What the edits apply to. */
export interface JournalBase {
  readonly file: string;
  readonly stamp: FileStamp;
  /** For a layout that started empty. */
  readonly blank?: { readonly name: string; readonly dbu: number };
  /** The layer map that the file was read through. */
  readonly layerMap?: readonly LayerMapEntry[];
}

export interface JournalHeader extends JournalBase {
  readonly format: typeof JOURNAL_FORMAT;
  readonly version: number;
  readonly host: string;
  readonly pid: number;
  /** Tells the process from a later one with the same pid. */
  readonly processStart?: string;
}

export type JournalEntry =
  | ['add' | 'remove', cell: string, Element]
  | ['create' | 'delete', cell: string]
  | ['rename', from: string, to: string];

export function* journalEntries(change: Change): Generator<JournalEntry> {
  const { cell } = change;
  if (change.kind === 'rename') {
    yield ['rename', change.from, change.to];
  } else if ('ids' in change) {
    for (const id of change.ids) yield [change.kind, cell.name, cell.row(id)];
  } else {
    yield [change.kind, cell.name];
    // Undoing a deletion brings the contents back, and the saved file may no longer have them.
    if (change.kind === 'create') for (const element of cell.elements()) yield ['add', cell.name, element];
  }
}

export class GroupChecksum {
  private hash = createHash('sha256');

  add(line: string | Buffer): void {
    this.hash.update(line);
  }

  /** The line that ends the group. */
  finish(): string {
    const digest = this.hash.digest('hex').slice(0, 16);
    this.hash = createHash('sha256');
    return `["end","${digest}"]\n`;
  }
}

export interface JournalContent {
  readonly header: JournalHeader;
  /** A group is one command line's edits. */
  readonly groups: JournalEntry[][];
  /** Whether something follows the last whole group. */
  readonly torn: boolean;
}

function* linesOf(path: string): Generator<Buffer> {
  const descriptor = openSync(path, 'r');
  try {
    let held: Buffer[] = [];
    for (;;) {
      const block = Buffer.allocUnsafe(1 << 18);
      let rest = block.subarray(0, readSync(descriptor, block));
      if (rest.length === 0) break;
      for (let end = rest.indexOf(10); end >= 0; end = rest.indexOf(10)) {
        yield Buffer.concat([...held, rest.subarray(0, end + 1)]);
        held = [];
        rest = rest.subarray(end + 1);
      }
      if (rest.length > 0) held.push(rest);
    }
    if (held.length > 0) yield Buffer.concat(held);
  } finally {
    closeSync(descriptor);
  }
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

function parseHeader(path: string, line: string): JournalHeader {
  const header = parseJson(line) as Partial<JournalHeader> | null | undefined;
  if (header?.format === JOURNAL_FORMAT && typeof header.version === 'number' && header.version > JOURNAL_VERSION)
    throw new ReticleError(`${path}: journal version ${header.version} needs a newer Reticle`);
  if (header?.format !== JOURNAL_FORMAT || header.version !== JOURNAL_VERSION || !hasHeaderShape(header))
    throw new ReticleError(`${path}: line 1 is not the header of a journal`);
  return header as JournalHeader;
}

function parseEntry(path: string, line: string, lineNumber: number): JournalEntry {
  const entry = parseJson(line);
  if (!hasEntryShape(entry)) throw new ReticleError(`${path}: line ${lineNumber} is not a change to a layout`);
  return entry as JournalEntry;
}

/** The header has a checksum of its own: it is the first group. */
export function readJournal(path: string, { headerOnly = false } = {}): JournalContent {
  const checksum = new GroupChecksum();
  const groups: JournalEntry[][] = [];
  let header: JournalHeader | undefined;
  let headerIsWhole = false;
  let lines: string[] = [];
  let lineNumber = 0;
  try {
    for (const bytes of linesOf(path)) {
      const line = bytes.toString();
      lineNumber++;
      header ??= parseHeader(path, line);
      if (!line.startsWith('["end"')) {
        checksum.add(bytes);
        lines.push(line);
        continue;
      }
      if (line !== checksum.finish()) {
        lines.push(line);
        break;
      }
      if (headerIsWhole) groups.push(lines.map((entry, at) => parseEntry(path, entry, lineNumber - lines.length + at)));
      headerIsWhole = true;
      lines = [];
      if (headerOnly) break;
    }
  } catch (error) {
    throw fileError(path, 'read', error);
  }
  if (!header || !headerIsWhole) throw new ReticleError(`${path}: the journal's header is damaged`);
  return { header, groups, torn: lines.length > 0 };
}
