import { closeSync, readSync, writeFileSync } from 'node:fs';
import { constants, createInflateRaw, inflateRawSync } from 'node:zlib';
import { fileError, systemCode } from '../../foundation/error.js';
import { type Task, wait } from '../../foundation/task.js';
import { type ByteSource, namelessFile, ReadBuffer } from '../byte-source.js';
import { RecordFault } from './limits.js';

/** A CBLOCK record: where it and its deflated data lie in the file, and how large it says that data unpacks. */
export interface Block {
  readonly start: number;
  readonly dataStart: number;
  readonly end: number;
  readonly size: number;
}

const WINDOW_BYTES = 128 << 10;
/** A block up to this size is unpacked in one go, in a few milliseconds. */
const SMALL_BLOCK_BYTES = 4 << 20;
const RECENT_BYTES = 24 << 20;
const SPILL_STEP_BYTES = 1 << 20;
/** Gives what there is of a block that is cut off. */
const TOLERANT = { finishFlush: constants.Z_SYNC_FLUSH };

export const isLargeBlock = ({ size, dataStart, end }: Block): boolean =>
  Math.max(size, end - dataStart) > SMALL_BLOCK_BYTES;

const wrongSize = (): RecordFault => new RecordFault('a CBLOCK does not unpack to the size it states');

function unpackingError(error: unknown): unknown {
  const code = systemCode(error);
  if (code === 'ERR_BUFFER_TOO_LARGE') return wrongSize();
  return code?.startsWith('Z_') ? new RecordFault('the data of a CBLOCK is damaged') : error;
}

/**
 * The bytes of a file and of its CBLOCKs. Small blocks are unpacked when needed. Large ones are unpacked once, into a
 * nameless file of the cache folder. A result is valid until the next call.
 */
export class BlockStore {
  /** Off for the first pass, which needs each block once. */
  keepsRecent = false;
  private window: Buffer = Buffer.alloc(0);
  private windowStart = 0;
  private readonly windowRoom = new ReadBuffer();
  private readonly recent = new Map<number, Buffer>();
  private recentBytes = 0;
  private readonly spilled = new Map<number, { start: number; length: number }>();
  private readonly spillRoom = new ReadBuffer();
  private spillFile: number | undefined;
  private spillSize = 0;

  constructor(readonly source: ByteSource) {}

  /** The bytes from `offset` on, in the block or else in the file: at least `least`, if there are as many. */
  bytesFrom(block: Block | undefined, offset: number, least: number): Buffer {
    if (!block) return this.fileBytes(offset, least);
    return isLargeBlock(block) ? this.spilledBytes(block, offset, least) : this.smallBlock(block).subarray(offset);
  }

  /** Must come before any read from a large block. */
  *spill(block: Block): Task<void> {
    const { source } = this;
    const [{ Readable, pipeline }, start] = [yield* wait(import('node:stream')), this.spillSize];
    function* packed(): Generator<Buffer> {
      for (let at = block.dataStart; at < Math.min(block.end, source.size); at += SPILL_STEP_BYTES)
        yield source.read(at, Math.min(SPILL_STEP_BYTES, block.end - at), new ReadBuffer());
    }
    const inflater = createInflateRaw({ ...TOLERANT, chunkSize: SPILL_STEP_BYTES });
    const pieces: AsyncIterable<Buffer> = pipeline(Readable.from(packed(), { highWaterMark: 1 }), inflater, () => {});
    const next = pieces[Symbol.asyncIterator]();
    try {
      for (let piece = yield* wait(next.next()); !piece.done; piece = yield* wait(next.next())) {
        writeFileSync((this.spillFile ??= namelessFile()), piece.value);
        this.spillSize += piece.value.length;
        if (this.spillSize - start > block.size) break;
        yield { label: 'unpacking', fraction: (block.dataStart + inflater.bytesWritten) / source.size };
      }
    } catch (error) {
      throw fileError(source.path, 'unpack into the cache folder (XDG_CACHE_HOME)', unpackingError(error));
    } finally {
      inflater.destroy();
    }
    this.checkSize(block, this.spillSize - start);
    this.spilled.set(block.start, { start, length: this.spillSize - start });
  }

  /** Lets go of all that was unpacked. */
  release(): void {
    if (this.spillFile !== undefined) closeSync(this.spillFile);
    this.spillFile = undefined;
    this.spilled.clear();
    this.recent.clear();
  }

  private fileBytes(position: number, least: number): Buffer {
    if (position >= this.source.size) return Buffer.alloc(0);
    if (position < this.windowStart || position + least > this.windowStart + this.window.length) {
      // A read that fails leaves the room half overwritten.
      this.windowStart = Infinity;
      this.window = this.source.read(position, Math.max(least, WINDOW_BYTES), this.windowRoom);
      this.windowStart = position;
    }
    return this.window.subarray(position - this.windowStart);
  }

  private spilledBytes(block: Block, offset: number, least: number): Buffer {
    const place = this.spilled.get(block.start);
    if (!place || this.spillFile === undefined) return Buffer.alloc(0);
    const bytes = this.spillRoom.room(Math.min(Math.max(least, WINDOW_BYTES), place.length - offset));
    return bytes.subarray(0, readSync(this.spillFile, bytes, 0, bytes.length, place.start + offset));
  }

  private smallBlock(block: Block): Buffer {
    if (!this.keepsRecent) return this.inflate(block);
    const bytes = this.recent.get(block.start) ?? this.inflate(block);
    if (!this.recent.delete(block.start)) this.recentBytes += bytes.length;
    for (const [start, oldest] of this.recent) {
      if (this.recentBytes <= RECENT_BYTES) break;
      this.recent.delete(start);
      this.recentBytes -= oldest.length;
    }
    this.recent.set(block.start, bytes);
    return bytes;
  }

  private inflate(block: Block): Buffer {
    const length = block.end - block.dataStart;
    const packed = this.fileBytes(block.dataStart, length).subarray(0, length);
    const room = block.size + constants.Z_MIN_CHUNK;
    let bytes: Buffer;
    try {
      bytes = inflateRawSync(packed, { finishFlush: TOLERANT.finishFlush, chunkSize: room, maxOutputLength: room });
    } catch (error) {
      throw unpackingError(error);
    }
    this.checkSize(block, bytes.length);
    return bytes;
  }

  private checkSize(block: Block, found: number): void {
    if (found > block.size || (found < block.size && block.end <= this.source.size)) throw wrongSize();
  }
}
