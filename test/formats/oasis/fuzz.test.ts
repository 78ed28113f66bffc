import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ReticleError } from '../../../src/foundation/error.js';
import type { Library } from '../../../src/layout/library.js';
import { FUZZ_RUNS, mutationsOf } from '../fuzz-layout.js';
import { block, bytes, cell, delta, file, info, read, rectangle, signed, write } from './bytes.js';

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

const inserts = fc.uint8Array({ maxLength: 3 });
const mutatedRecords = mutationsOf(everyRecord, inserts);
const mutants = fc.oneof(
  mutationsOf(file(block(everyRecord)), inserts),
  mutatedRecords.map((records) => file(records)),
  mutatedRecords.map((records) => file(block(records))),
);
const counts = (library: Library): number[][] => library.layers().map(({ shapes, texts }) => [shapes, texts]);
const timeout = 60_000 + FUZZ_RUNS * 50;

it('refuses a mutated file plainly, or can decode and save all that it kept', { timeout }, async () => {
  expect((await read(file(everyRecord))).cells()).toHaveLength(2);
  const property = fc.asyncProperty(mutants, async (data) => {
    const library = await read(data, { partial: true }).catch((error: unknown) => {
      expect(error).toBeInstanceOf(ReticleError);
    });
    if (!library) return;
    for (const { chunks } of library.cells()) for (const chunk of chunks) expect(chunk.table().count).toBe(chunk.count);
    expect(counts(await read((await write(library)).data))).toEqual(counts(library));
  });
  await fc.assert(property, { seed: 39, numRuns: FUZZ_RUNS });
});
