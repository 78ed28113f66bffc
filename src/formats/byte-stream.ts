// A file's bytes from start to end, for work that needs no random access and so no room for the unpacked file.
import { createReadStream } from 'node:fs';
import { createGunzip } from 'node:zlib';
import { fileError } from '../foundation/error.js';
import { DamagedFile } from './format.js';

/** Small, since deflate can unpack one block to a thousand times its size. */
const BLOCK_BYTES = 1 << 16;
/** Enough to tell the format. */
const FIRST_BLOCK_BYTES = 1024;

/** Unpacks gzip, found by content. Gives all that precedes any damage before it throws. */
export async function* streamBytes(path: string): AsyncGenerator<Buffer> {
  const blocks = withFullStart(createReadStream(path, { highWaterMark: BLOCK_BYTES }));
  try {
    const first = await blocks.next();
    if (first.done) return;
    const all = (async function* () {
      yield first.value;
      yield* blocks;
    })();
    yield* first.value[0] === 0x1f && first.value[1] === 0x8b ? withFullStart(gunzipped(all)) : all;
  } catch (error) {
    throw fileError(path, 'read', error);
  } finally {
    await blocks.return(undefined);
  }
}

/** A pipe may deliver its first bytes one by one. */
async function* withFullStart(blocks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let start: Buffer | undefined = Buffer.alloc(0);
  try {
    for await (const block of blocks) {
      const joined: Buffer = start ? Buffer.concat([start, block]) : block;
      start = start && joined.length < FIRST_BLOCK_BYTES ? joined : undefined;
      if (!start) yield joined;
    }
  } catch (error) {
    if (start?.length) yield start;
    throw error;
  }
  if (start?.length) yield start;
}

/** Feeds zlib by hand, because a failed stream drops the output that it still holds. */
async function* gunzipped(blocks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: BLOCK_BYTES });
  const output: Buffer[] = [];
  let size = 0;
  let closed = false;
  let damage: string | undefined;
  let wake = (): void => undefined;
  gunzip.on('data', (block: Buffer) => {
    output.push(block);
    size += block.length;
  });
  gunzip.on('error', ({ code }: NodeJS.ErrnoException) => (damage = code === 'Z_BUF_ERROR' ? 'cut off' : 'damaged'));
  gunzip.on('close', () => {
    closed = true;
    wake();
  });
  try {
    for await (const block of blocks) {
      if (closed || gunzip.destroyed) break;
      await new Promise<void>((resolve) => {
        wake = resolve;
        gunzip.write(block, () => resolve());
      });
      yield* output.splice(0);
    }
    if (!closed) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        gunzip.end();
      });
    }
    yield* output.splice(0);
    if (damage) throw new DamagedFile(`its gzip data is ${damage} after ${size} unpacked bytes`);
  } finally {
    gunzip.destroy();
  }
}
