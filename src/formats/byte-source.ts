import { randomBytes } from 'node:crypto';
import {
  closeSync,
  createReadStream,
  fstatSync,
  openSync,
  readSync,
  type Stats,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError, ReticleError } from '../foundation/error.js';
import { type Task, wait } from '../foundation/task.js';
import { ensureUserFolder } from '../foundation/user-folders.js';
import { DamagedFile } from './format.js';
import { gunzipped, isGzip, PACKED_BLOCK_BYTES } from './gunzip.js';

/** A file up to this size is read whole, so nothing that later happens to it matters. */
const IN_MEMORY_BYTES = 16 << 20;
const MAX_UNPACKED_BYTES = 256 * 2 ** 30;
/** Layouts pack 5 to 50 times; deflate's own limit is about 1,000. */
const MAX_PACKING_RATIO = 500;

/** Thrown when a file that is read on demand has been rewritten in place. */
export class SourceChanged extends ReticleError {
  constructor(path: string) {
    super(`${path}: another program changed the file while it was open; open it again`);
  }
}

/** The bytes of a layout file, unpacked if it is gzipped, to be read at any position. */
export interface ByteSource {
  readonly path: string;
  readonly size: number;
  /** Set when a gzip stream ended early or was damaged: the source then holds what came before. */
  readonly damage?: string;
  /** Fewer bytes only at the end of the file. The result is valid until the next read into the same buffer. */
  read(position: number, length: number, buffer: ReadBuffer): Buffer;
  close(): void;
}

/** Reusable room for reads. */
export class ReadBuffer {
  private bytes = Buffer.alloc(0);

  room(length: number): Buffer {
    if (this.bytes.length < length) this.bytes = Buffer.allocUnsafeSlow(Math.max(length, this.bytes.length * 2));
    return this.bytes.subarray(0, length);
  }
}

export function memorySource(path: string, bytes: Buffer, damage?: string): ByteSource {
  return {
    path,
    size: bytes.length,
    damage,
    read: (position, length) => bytes.subarray(position, position + length),
    close: () => undefined,
  };
}

/** Reads through a descriptor that stays open, so a file that is replaced or deleted keeps its old bytes for us. */
class FileSource implements ByteSource {
  readonly size: number;
  private readonly opened: Stats;
  private closed = false;

  constructor(
    readonly path: string,
    private readonly descriptor: number,
    readonly damage?: string,
  ) {
    this.opened = fstatSync(descriptor);
    this.size = this.opened.size;
  }

  read(position: number, length: number, buffer: ReadBuffer): Buffer {
    if (this.closed) throw new ReticleError(`${this.path}: the layout has been closed`);
    const bytes = buffer.room(Math.max(0, Math.min(length, this.size - position)));
    try {
      for (let done = 0; done < bytes.length;) {
        const count = readSync(this.descriptor, bytes, done, bytes.length - done, position + done);
        if (count === 0) throw new SourceChanged(this.path);
        done += count;
      }
      const now = fstatSync(this.descriptor);
      if (now.size !== this.size || now.mtimeMs !== this.opened.mtimeMs) throw new SourceChanged(this.path);
    } catch (error) {
      throw fileError(this.path, 'read', error);
    }
    return bytes;
  }

  close(): void {
    if (!this.closed) closeSync(this.descriptor);
    this.closed = true;
  }
}

/** Throws if the start of a stream shows that the rest is not worth collecting. */
type StartCheck = (start: ByteSource) => unknown;

export function* openByteSource(path: string, checkStart?: StartCheck): Task<ByteSource> {
  let source: ByteSource;
  try {
    source = yield* openPlain(path, (start) => startsAsGzip(start) || checkStart?.(start));
  } catch (error) {
    throw fileError(path, 'read', error);
  }
  if (!startsAsGzip(source)) return source;
  try {
    return yield* unpack(source, checkStart);
  } finally {
    source.close();
  }
}

const startsAsGzip = (source: ByteSource): boolean => isGzip(source.read(0, 2, new ReadBuffer()));

function* openPlain(path: string, checkStart: StartCheck): Task<ByteSource> {
  const descriptor = openSync(path, 'r');
  if (!fstatSync(descriptor).isFile())
    return yield* spool(
      path,
      createReadStream('', { fd: descriptor }),
      MAX_UNPACKED_BYTES,
      () => undefined,
      checkStart,
    );
  const file = new FileSource(path, descriptor);
  if (file.size > IN_MEMORY_BYTES) return file;
  try {
    return memorySource(path, file.read(0, file.size, new ReadBuffer()));
  } finally {
    file.close();
  }
}

function* unpack(packed: ByteSource, checkStart?: StartCheck): Task<ByteSource> {
  const buffer = new ReadBuffer();
  let position = 0;
  function* blocks(): Generator<Buffer> {
    for (; position < packed.size; position += PACKED_BLOCK_BYTES)
      yield packed.read(position, PACKED_BLOCK_BYTES, buffer);
  }
  const limit = Math.min(MAX_UNPACKED_BYTES, 16 * IN_MEMORY_BYTES + packed.size * MAX_PACKING_RATIO);
  return yield* spool(packed.path, gunzipped(blocks()), limit, () => position / packed.size, checkStart);
}

/** Collects a stream in memory or, once it is large, in a nameless file of the cache folder. */
function* spool(
  path: string,
  stream: AsyncIterable<Buffer>,
  limit: number,
  fraction: () => number | undefined,
  checkStart?: StartCheck,
): Task<ByteSource> {
  const blocks = stream[Symbol.asyncIterator]();
  const pending: Buffer[] = [];
  let size = 0;
  let descriptor: number | undefined;
  let damage: string | undefined;
  try {
    for (;;) {
      let block: IteratorResult<Buffer>;
      try {
        block = yield* wait(blocks.next());
      } catch (error) {
        if (!(error instanceof DamagedFile)) throw error;
        damage = error.message;
        break;
      }
      if (block.done) break;
      pending.push(block.value);
      size += block.value.length;
      if (size > limit)
        throw new ReticleError(
          `${path}: unpacks to more than ${Math.round(limit / 2 ** 20)} MB, which no layout of its size does`,
        );
      if (size > IN_MEMORY_BYTES) {
        if (descriptor === undefined) checkStart?.(memorySource(path, Buffer.concat(pending)));
        descriptor = spill(path, pending, descriptor);
      }
      yield { label: 'unpacking', fraction: fraction() };
    }
    return descriptor === undefined
      ? memorySource(path, Buffer.concat(pending), damage)
      : new FileSource(path, descriptor, damage);
  } catch (error) {
    if (descriptor !== undefined) closeSync(descriptor);
    void blocks.return?.();
    throw error;
  }
}

function spill(path: string, pending: Buffer[], descriptor: number | undefined): number {
  try {
    descriptor ??= namelessFile();
    for (const block of pending.splice(0)) writeFileSync(descriptor, block);
    return descriptor;
  } catch (error) {
    throw fileError(path, 'unpack into the cache folder (XDG_CACHE_HOME)', error);
  }
}

/** The descriptor of a scratch file that disappears when it is closed. */
export function namelessFile(): number {
  const createIn = (folder: string): number => {
    const name = join(folder, `unpacked-${randomBytes(8).toString('hex')}`);
    const descriptor = openSync(name, 'wx+', 0o600);
    unlinkSync(name);
    return descriptor;
  };
  try {
    return createIn(ensureUserFolder('cache'));
  } catch {
    return createIn(tmpdir());
  }
}
