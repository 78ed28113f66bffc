// Finds the journals that belong to a layout, and tells those of running processes from those left behind.
import { createHash, randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { messageOf, systemCode } from '../foundation/error.js';
import { userFolder } from '../foundation/user-folders.js';
import { type JournalContent, type JournalHeader, readJournal } from './journal-format.js';

const journalFolder = (): string => join(userFolder('state'), 'journals');
const prefixFor = (file: string): string => createHash('sha256').update(file).digest('hex').slice(0, 20);

export function newJournalPath(file: string): string {
  return join(journalFolder(), `${prefixFor(file)}-${randomBytes(6).toString('hex')}.jsonl`);
}

/** When a process started, where the system tells. A zombie has ended. */
export function processStart(pid: number): string | undefined {
  try {
    const status = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? 'ended' : fields[19];
  } catch {
    return undefined;
  }
}

function isRunningHere({ host, pid, processStart: started }: JournalHeader): boolean {
  if (host !== hostname() || pid <= 0) return false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (systemCode(error) !== 'EPERM') return false;
  }
  return processStart(pid) === started;
}

export interface LeftJournal extends JournalContent {
  readonly path: string;
  readonly modified: Date;
  /** From another machine that shares the folder, where it may still be in use. */
  readonly foreign: boolean;
}

export function readLeftJournal(path: string): LeftJournal {
  const content = readJournal(path);
  return { ...content, path, modified: statSync(path).mtime, foreign: content.header.host !== hostname() };
}

export interface FoundJournals {
  /** The pids of other Reticles that have the file open. */
  readonly running: number[];
  /** Those with edits, newest first. */
  readonly left: LeftJournal[];
  readonly problems: string[];
}

/** `file` is a canonical path. Journals that were left without edits are cleared away. */
export function findJournals(file: string): FoundJournals {
  const found: FoundJournals = { running: [], left: [], problems: [] };
  let names: string[];
  try {
    names = readdirSync(journalFolder());
  } catch {
    return found;
  }
  for (const name of names.filter((entry) => entry.startsWith(prefixFor(file)))) {
    const path = join(journalFolder(), name);
    try {
      if (statSync(path).size === 0) continue;
      const { header } = readJournal(path, { headerOnly: true });
      if (isRunningHere(header)) {
        if (header.pid !== process.pid) found.running.push(header.pid);
        continue;
      }
      const journal = readLeftJournal(path);
      if (journal.groups.length > 0) found.left.push(journal);
      else if (!journal.torn) dropJournal(journal);
    } catch (error) {
      found.problems.push(messageOf(error));
    }
  }
  found.left.sort((a, b) => b.modified.getTime() - a.modified.getTime());
  return found;
}

/** A foreign journal goes only on the user's own word. */
export function dropJournal({ path, foreign }: LeftJournal, wasAsked = false): void {
  if (wasAsked || !foreign) rmSync(path, { force: true });
}
