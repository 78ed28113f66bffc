import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { ReticleError } from '../../src/foundation/error.js';
import { scratchFile } from '../foundation/scratch-folder.js';

const INSERTS = [
  '',
  '<',
  '&',
  "'",
  '\\',
  '(',
  ')',
  ';',
  ',',
  '/',
  '*',
  '@',
  '-',
  '0',
  '\n',
  '\x1b',
  '\x9b',
  '1e999',
  '99999999999',
];

/** Every mutation of `text` must be read, or refused with a safe message that names the file. */
export function fuzzText(text: string, read: (path: string) => unknown): void {
  const path = scratchFile('fuzzed', '');
  const edit = fc.tuple(fc.noBias(fc.nat(text.length)), fc.nat(4), fc.constantFrom(...INSERTS));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
    writeFileSync(
      path,
      edits.reduce((old, [at, cut, insert]) => old.slice(0, at) + insert + old.slice(at + cut), text),
    );
    try {
      JSON.stringify(read(path), (_, value: unknown) => {
        if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`read the number ${value}`);
        return value;
      });
    } catch (error) {
      if (!(error instanceof ReticleError)) throw error;
      expect(error.message).toContain(path);
      expect(error.message).not.toMatch(/\p{Cc}/u);
    }
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 400) });
}
