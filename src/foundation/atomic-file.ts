import { createHash, randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { fileError, ReticleError, systemCode } from './error.js';
import { GzipFrame } from './gzip-frame.js';
import { type Task, wait } from './task.js';

export interface ByteSink {
  /** The caller may reuse `bytes` once this returns. */
  write(bytes: Uint8Array): void;
}

type Producer<T> = (sink: ByteSink) => Task<T>;

const BLOCK_BYTES = 256 * 1024;
const MAX_LINKS = 40;
const PIPE_POLL_MS = 20;
/** Where /dev/stdout and its like lead. */
const OWN_DESCRIPTOR = new RegExp(`^/(?:dev|proc/${process.pid})/fd/(\\d+)$`);

/**
 * Writes a file so that it is always either the old one or the whole new one. A name ending in .gz is gzipped.
 * Pipes and devices cannot be replaced and are written directly. Run it with runTask.
 */
export function* writeAtomically<T>(path: string, produce: Producer<T>): Task<T> {
  try {
    const target = followLinks(path);
    const descriptor = OWN_DESCRIPTOR.exec(target)?.[1];
    if (descriptor) return yield* fill(Number(descriptor), path, produce);
    const old = fs.statSync(target, { throwIfNoEntry: false });
    if (old?.isDirectory() || path.endsWith('/')) throw new ReticleError(`${path}: cannot write: it is a folder`);
    if (old && !old.isFile()) return yield* writeDirectly(path, old, produce);
    if (old && !isWritable(target, old)) throw new ReticleError(`${path}: cannot write: the file is read-only`);
    return yield* replace(path, target, old, produce);
  } catch (error) {
    throw fileError(path, 'write', error);
  }
}

/** Unlike realpath, also follows a link to a file that does not exist yet. */
function followLinks(path: string): string {
  let next = path;
  for (let links = 0; links <= MAX_LINKS; links++) {
    const folder = fs.realpathSync.native(dirname(next));
    const target = join(folder, basename(next));
    if (OWN_DESCRIPTOR.test(target) || !fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink())
      return target;
    const link = fs.readlinkSync(target);
    // join would drop "other-link/.." without looking where it leads.
    next = isAbsolute(link) ? link : `${folder}/${link}`;
  }
  throw new ReticleError(`${path}: cannot write: its symbolic links form a loop`);
}

/** The mode is checked too, so that a file marked read-only is safe from root. */
function isWritable(target: string, { mode }: fs.Stats): boolean {
  return (mode & 0o222) !== 0 && attempt(() => fs.accessSync(target, fs.constants.W_OK));
}

/** For steps that may fail without harm. */
function attempt(step: () => void): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
  }
}

function* writeDirectly<T>(path: string, stats: fs.Stats, produce: Producer<T>): Task<T> {
  let descriptor: number | undefined;
  while (descriptor === undefined) {
    try {
      descriptor = fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK);
    } catch (error) {
      // The pipe has no reader yet. A blocking open could not be cancelled.
      if (!stats.isFIFO() || systemCode(error) !== 'ENXIO') throw error;
      yield* wait(sleep(PIPE_POLL_MS));
    }
  }
  try {
    return yield* fill(descriptor, path, produce);
  } finally {
    fs.closeSync(descriptor);
  }
}

function* replace<T>(path: string, target: string, old: fs.Stats | undefined, produce: Producer<T>): Task<T> {
  const folder = dirname(target);
  const prefix = temporaryPrefix(target);
  removeAbandoned(folder, prefix);
  const temporary = join(folder, `${prefix}${process.pid}-${randomBytes(4).toString('hex')}.tmp`);
  const descriptor = create(path, temporary, old ? 0o600 : 0o666);
  try {
    let result: T;
    try {
      result = yield* fill(descriptor, path, produce);
      if (old) copyPermissions(descriptor, old);
      yield* wait(promisify(fs.fsync)(descriptor));
    } finally {
      fs.closeSync(descriptor);
    }
    // Nothing yields from here on: a file that was replaced must never be reported as cancelled.
    fs.renameSync(temporary, target);
    attempt(() => syncFolder(folder));
    return result;
  } finally {
    attempt(() => fs.unlinkSync(temporary));
  }
}

function create(path: string, temporary: string, mode: number): number {
  try {
    return fs.openSync(temporary, 'wx', mode);
  } catch (error) {
    if (systemCode(error) !== 'EACCES') throw error;
    throw new ReticleError(`${path}: cannot write: the folder ${dirname(temporary)} is read-only`, { cause: error });
  }
}

/** Stands for this host and target, and stays short however long the target's name is. */
function temporaryPrefix(target: string): string {
  const hash = createHash('sha256').update(`${hostname()}/${basename(target)}`);
  return `.reticle-${hash.digest('hex').slice(0, 12)}-`;
}

function removeAbandoned(folder: string, prefix: string): void {
  attempt(() => {
    for (const name of fs.readdirSync(folder)) {
      const owner = name.startsWith(prefix) && /^(\d+)-[\da-f]+\.tmp$/.exec(name.slice(prefix.length));
      if (owner && isDead(Number(owner[1]))) attempt(() => fs.unlinkSync(join(folder, name)));
    }
  });
}

function isDead(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return systemCode(error) === 'ESRCH';
  }
}

/** Only root may give a file away, but any member may keep its group. Some file systems have neither, nor modes. */
function copyPermissions(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  if (!attempt(() => fs.fchownSync(descriptor, uid, gid))) attempt(() => fs.fchownSync(descriptor, -1, gid));
  attempt(() => fs.fchmodSync(descriptor, mode & 0o7777));
}

function syncFolder(folder: string): void {
  const descriptor = fs.openSync(folder, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Runs the producer, gathering its small writes into blocks. */
function* fill<T>(descriptor: number, path: string, produce: Producer<T>): Task<T> {
  const gzip = /\.gz$/i.test(path) ? new GzipFrame() : undefined;
  const block = new Uint8Array(BLOCK_BYTES);
  let used = 0;
  const send = (bytes: Uint8Array, last = false): void => writeAll(descriptor, path, gzip?.pack(bytes, last) ?? bytes);
  const result = yield* produce({
    write(bytes) {
      if (used > 0 && used + bytes.length > BLOCK_BYTES) {
        send(block.subarray(0, used));
        used = 0;
      }
      let at = 0;
      for (; bytes.length - at >= BLOCK_BYTES; at += BLOCK_BYTES) send(bytes.subarray(at, at + BLOCK_BYTES));
      block.set(at === 0 ? bytes : bytes.subarray(at), used);
      used += bytes.length - at;
    },
  });
  send(block.subarray(0, used), true);
  return result;
}

function writeAll(descriptor: number, path: string, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) {
    try {
      at += fs.writeSync(descriptor, bytes, at);
    } catch (error) {
      // Worded here, so that the producer cannot take it for a fault of the file it reads.
      if (systemCode(error) !== 'EAGAIN') throw fileError(path, 'write', error);
      // A full pipe: give its reader a millisecond.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** For content that is at hand in one piece. */
export function writeWhole(path: string, content: string | Uint8Array): Task<void> {
  return writeAtomically(path, function* (sink) {
    yield void sink.write(Buffer.from(content));
  });
}
