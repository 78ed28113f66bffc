import fc from 'fast-check';
import { expect } from 'vitest';
import { memorySource } from '../../src/formats/byte-source.js';
import type { LayoutReader } from '../../src/formats/format.js';
import { ReticleError } from '../../src/foundation/error.js';
import { finish } from '../../src/foundation/task.js';
import type { Library } from '../../src/layout/library.js';

export const FUZZ_RUNS = Number(process.env.FUZZ_RUNS ?? 400);

/** Overwritten, inserted and dropped bytes, and now and then a cut. */
export function mutationsOf(file: Buffer, inserts: fc.Arbitrary<Uint8Array>): fc.Arbitrary<Buffer> {
  const place = fc.noBias(fc.nat(file.length));
  const edit = fc.tuple(place, inserts, fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, fc.nat(8)));
  const end = fc.oneof({ weight: 9, arbitrary: fc.constant(Infinity) }, place);
  return fc
    .tuple(fc.array(edit, { minLength: 1, maxLength: 3 }), end)
    .map(([edits, end]) =>
      edits
        .reduce(
          (old, [at, insert, cut = insert.length]) =>
            Buffer.concat([old.subarray(0, at), insert, old.subarray(at + cut)]),
          file,
        )
        .subarray(0, end),
    );
}

/** Every file must be refused with a ReticleError, or decode to what its index promised. */
export function fuzzReader(read: LayoutReader, files: fc.Arbitrary<Buffer>): void {
  const property = fc.property(files, fc.boolean(), (file, partial) => {
    let library: Library;
    try {
      library = finish(read(memorySource('fuzzed', file), { partial }));
    } catch (error) {
      if (error instanceof ReticleError) return;
      throw error;
    }
    for (const cell of library.cells()) {
      const elements = [...cell.elements()];
      expect(elements).toHaveLength(cell.nextId);
      for (const { table, count } of cell.chunks.map((chunk) => ({ table: chunk.table(), count: chunk.count })))
        expect(table.count).toBe(count);
      JSON.stringify([elements, cell.bounds(), cell.layers()], (_, value: unknown) => {
        if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`read the number ${value}`);
        return value;
      });
    }
  });
  fc.assert(property, { seed: 1, numRuns: FUZZ_RUNS });
}
