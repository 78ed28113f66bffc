import { closeSync, fdatasync, mkdirSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { fileError, messageOf } from '../foundation/error.js';
import type { Change } from '../layout/change.js';
import { newJournalPath, processStart } from './journal-folder.js';
import {
  GroupChecksum,
  JOURNAL_FORMAT,
  JOURNAL_VERSION,
  type JournalBase,
  journalEntries,
  type JournalEntry,
  type JournalHeader,
} from './journal-format.js';

const BUFFERED_CHARACTERS = 1 << 20;

/** Appends each change to a file in the state folder. While it is open, the file also tells others that we are here. */
export class Journal {
  readonly path: string;
  private descriptor: number | undefined;
  private readonly checksum = new GroupChecksum();
  private buffered = '';
  private groupIsOpen = false;
  private syncs = 0;

  /**
   * A journal that cannot be written never stops an edit: `warn` is told once. The `opening` entries are no edit of
   * the user's, and are written only along with the first one.
   */
  constructor(
    base: JournalBase,
    private readonly warn: (text: string) => void,
    private readonly opening: JournalEntry[],
  ) {
    this.path = newJournalPath(base.file);
    const header: JournalHeader = {
      format: JOURNAL_FORMAT,
      version: JOURNAL_VERSION,
      ...base,
      host: hostname(),
      pid: process.pid,
      processStart: processStart(process.pid),
    };
    this.attempt(() => {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      this.descriptor = openSync(this.path, 'wx', 0o600);
    });
    this.append(header);
    this.endGroup(false);
  }

  get works(): boolean {
    return this.descriptor !== undefined;
  }

  record(change: Change): void {
    if (!this.works) return;
    for (const entry of this.opening.splice(0)) this.append(entry);
    for (const entry of journalEntries(change)) this.append(entry);
  }

  /** Once this returns, a killed process loses nothing. The sync against a crash of the machine runs behind. */
  endGroup(sync = true): void {
    if (!this.groupIsOpen) return;
    this.groupIsOpen = false;
    this.flush(true);
    const { descriptor } = this;
    if (!sync || descriptor === undefined) return;
    this.syncs++;
    fdatasync(descriptor, () => --this.syncs === 0 && !this.works && closeSync(descriptor));
  }

  /** Leaves the file for recovery. */
  close(): void {
    if (this.descriptor !== undefined && this.syncs === 0) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  discard(): void {
    this.close();
    try {
      rmSync(this.path, { force: true });
    } catch {
      // A journal that stays is only offered once more.
    }
  }

  private append(value: unknown): void {
    this.groupIsOpen = true;
    this.buffered += `${JSON.stringify(value)}\n`;
    if (this.buffered.length > BUFFERED_CHARACTERS) this.flush(false);
  }

  private flush(endsGroup: boolean): void {
    const { descriptor, buffered } = this;
    this.buffered = '';
    this.checksum.add(buffered);
    const text = endsGroup ? buffered + this.checksum.finish() : buffered;
    if (descriptor !== undefined) this.attempt(() => writeFileSync(descriptor, text));
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.close();
      this.warn(
        `${messageOf(fileError(dirname(this.path), 'write the journal', error))}. Further edits are safe only once saved.`,
      );
    }
  }
}
