// A file's bytes from start to end, for work that needs no random access and so no room for the unpacked file.
import { createReadStream } from 'node:fs';
import { fileError } from '../foundation/error.js';
import { gunzipped, isGzip, PACKED_BLOCK_BYTES } from './gunzip.js';

/** Enough to tell the format. */
const FIRST_BLOCK_BYTES = 1024;

/** Unpacks gzip, found by content. Gives all that precedes any damage before it throws. */
export async function* streamBytes(path: string): AsyncGenerator<Buffer> {
  const blocks = withFullStart(createReadStream(path, { highWaterMark: PACKED_BLOCK_BYTES }));
  try {
    const first = await blocks.next();
    if (first.done) return;
    const all = (async function* () {
      yield first.value;
      yield* blocks;
    })();
    yield* isGzip(first.value) ? withFullStart(gunzipped(all)) : all;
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
