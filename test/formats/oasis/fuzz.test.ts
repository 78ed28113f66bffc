import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ReticleError } from '../../../src/foundation/error.js';
import { buildLibrary, randomLayout } from '../random-layout.js';
import { block, bytes, cell, delta, file, info, read, rectangle, signed, write } from './bytes.js';

const numRuns = Number(process.env.FUZZ_RUNS ?? 400);

const everyRecord = bytes([
  [
    [28, 0x14, 'tool', 7, Buffer.alloc(8, 0x40)],
    [11, 'M1', 3, 1, 4, 0, 9],
    [30, 1, 'x'],
  ],
  [[13, 0], 16, rectangle(3, 4, [1, 1, 2, 30, 40]), [28, 0x27, 0, 8, 1, 14, 0], 29],
  [
    [21, 0x34, 4, 2, delta(5, 1), delta(-1, 4), 8, [11, 1, 3, delta(5, 1), 32]],
    [22, info(0xe4), 3, 15, 2, 4, 1, 2, 8, 8, 0],
  ],
  [
    [23, 0x60, 20, 10, signed(3), signed(-4)],
    [26, info(0xc0), 17, 5],
    [27, 0x20, 7],
    [19, 0x7b, 0, 1, 1, 2, 2],
  ],
  [
    cell('B'),
    15,
    [17, info(0xf8), 0, 2, 4, [8, 0, 1, delta(5, 1), 34]],
    [18, 0x07, 4, 3, 2, 0, 30],
    [33, 0x03, 1, 1, 1, 'x'],
  ],
  [
    [3, 'A'],
    [5, 'label'],
    [7, 'S_GDS_PROPERTY'],
    [9, 'net'],
  ],
]);

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.uint8Array({ maxLength: 3 })), { minLength: 1, maxLength: 3 });

function mutate(data: Buffer, changes: [at: number, removed: number, added: Uint8Array][]): Buffer {
  return changes.reduce((before, [place, removed, added]) => {
    const at = place % before.length;
    return Buffer.concat([before.subarray(0, at), added, before.subarray(at + removed)]);
  }, data);
}

it(
  'either refuses a mutated file plainly, or can decode and save all it kept',
  { timeout: 60_000 + numRuns * 50 },
  async () => {
    expect((await read(file(everyRecord))).cells()).toHaveLength(2);
    const written = await Promise.all(
      fc.sample(randomLayout(), { seed: 1, numRuns: 8 }).map(async (spec) => (await write(buildLibrary(spec))).data),
    );
    const mutants = fc.oneof(
      edits.map((changes) => file(mutate(everyRecord, changes))),
      edits.map((changes) => file(block(mutate(everyRecord, changes)))),
      fc
        .tuple(fc.constantFrom(...written), edits)
        .map(([data, changes]) => bytes([mutate(data.subarray(0, -240), changes), data.subarray(-240)])),
    );
    await fc.assert(
      fc.asyncProperty(mutants, async (data) => {
        const library = await read(data, { partial: true }).catch((error: unknown) => {
          expect(error).toBeInstanceOf(ReticleError);
        });
        if (!library) return;
        for (const { chunks } of library.cells())
          for (const chunk of chunks) expect(chunk.table().count).toBe(chunk.count);
        const saved = await read((await write(library)).data);
        const counts = (each: typeof saved): number[][] => each.layers().map(({ shapes, texts }) => [shapes, texts]);
        expect(counts(saved)).toEqual(counts(library));
      }),
      { seed: 39, numRuns },
    );
  },
);
