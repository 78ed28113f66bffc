import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ReticleError } from '../../src/foundation/error.js';
import { EXAMPLES } from './examples.js';
import { testHost } from './host.js';

const SEEDS = EXAMPLES.map(([source]) => source.match(/\d*\.\d+|\w+|"[^"]*"|[-+|&=<>/\\]+|[^ ]/g)!);
const MAX_PAUSES = 30;
const edit = fc.tuple(fc.nat(999), fc.nat(2), fc.array(fc.constantFrom(...SEEDS.flat()), { maxLength: 1 }));

it('answers a mutated script with a value or a placed error', () => {
  const property = fc.property(fc.constantFrom(...SEEDS), fc.array(edit, { maxLength: 2 }), (seed, edits) => {
    const words = [...seed];
    for (const [at, removed, added] of edits) words.splice(at % (words.length + 1), removed, ...added);
    const task = testHost().interpreter.run(words.join(' '), { file: 'f', lenient: true });
    let result: unknown;
    try {
      for (let pause = 0; pause < MAX_PAUSES; pause++) result ??= task.next().value;
    } catch (error) {
      if (!(error instanceof ReticleError)) throw error;
      expect(error.message).toMatch(/^f:\d+:\d+: /);
    }
    expect(result ?? '').not.toMatch(/NaN|undefined|Infinity|\[object/);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
