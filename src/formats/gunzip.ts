import { DamagedFile } from './format.js';

/** Small, since deflate can unpack one block to a thousand times its size. */
export const PACKED_BLOCK_BYTES = 1 << 16;

export const isGzip = (start: Uint8Array): boolean => start[0] === 0x1f && start[1] === 0x8b;

/** Feeds zlib by hand, because a failed stream drops the output that it still holds. */
export async function* gunzipped(blocks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
  const gunzip = (await import('node:zlib')).createGunzip({ chunkSize: 4 * PACKED_BLOCK_BYTES });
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
