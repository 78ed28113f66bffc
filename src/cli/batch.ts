// What the subcommands share: running long work with progress, opening the input, and printing.
import { once } from 'node:events';
import { ReticleError } from '../foundation/error.js';
import { printable, printableLines, readableString } from '../foundation/file-string.js';
import { type Progress, runTask, type Task } from '../foundation/task.js';
import { DamagedFile, type ReadOptions } from '../formats/format.js';
import { readLayout } from '../formats/layout-file.js';
import type { Cell } from '../layout/cell.js';
import type { Library } from '../layout/library.js';

const QUIET_MS = 700;
const TERMINAL_UPDATE_MS = 100;
/** In a log file, a line now and then. */
const LOG_UPDATE_MS = 5000;
const CLEAR_LINE = '\r\x1b[K';
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let progressShown = false;

function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

/** Shows progress on stderr once the work has taken a while. A signal cancels it, so that it can clean up. */
export async function withProgress<T>(task: Task<T>): Promise<T> {
  const { isTTY } = process.stderr;
  let due = performance.now() + (isTTY ? QUIET_MS : LOG_UPDATE_MS);
  const onProgress = ({ label, fraction }: Progress): void => {
    if (performance.now() < due) return;
    due = performance.now() + (isTTY ? TERMINAL_UPDATE_MS : LOG_UPDATE_MS);
    const text = `${printable(label)}${fraction === undefined ? '...' : ` ${Math.floor(fraction * 100)}%`}`;
    process.stderr.write(isTTY ? CLEAR_LINE + text : `reticle: ${text}\n`);
    progressShown = isTTY;
  };
  const abort = new AbortController();
  const stop = (): void => abort.abort();
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    return await runTask(task, { onProgress, signal: abort.signal });
  } finally {
    clearProgress();
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

export function warn(text: string): void {
  clearProgress();
  process.stderr.write(`reticle: warning: ${printableLines(text)}\n`);
}

/** Waits while the reader is behind, so that long output needs no memory. */
export async function print(text: string): Promise<void> {
  clearProgress();
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

/** Also escapes what JSON would let through but a terminal would act on. */
export function jsonText(value: unknown): string {
  const text = JSON.stringify(value, (_, item: unknown) => (typeof item === 'string' ? readableString(item) : item));
  return text.replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** For commands that have --partial. */
export function withPartialAdvice(error: unknown): unknown {
  return error instanceof DamagedFile ? new ReticleError(`${error.message}; --partial reads what comes before`) : error;
}

export async function openInput(
  path: string,
  options: ReadOptions,
  reading = readLayout(path, options),
): Promise<Library> {
  try {
    const library = await withProgress(reading);
    for (const warning of library.warnings) warn(`${path}: ${warning}`);
    if (library.damage) warn(`${path}: ${library.damage}; using what comes before`);
    return library;
  } catch (error) {
    throw options.partial === undefined ? error : withPartialAdvice(error);
  }
}

/** The named cell, or else the main one if there is any. */
export function chosenCell(library: Library, path: string, name: string | undefined): Cell | undefined {
  const cell =
    name === undefined
      ? library.mainCell()
      : (library.cell(name) ?? library.cells().find((each) => readableString(each.name) === name));
  if (cell || name === undefined) return cell;
  const tops = library.topCells().map((top) => top.name);
  throw new ReticleError(
    `${path}: there is no cell "${name}"${tops.length > 0 ? `; the top cells are ${tops.slice(0, 5).join(', ')}${tops.length > 5 ? ' ...' : ''}` : ''}`,
  );
}
