import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ReticleError } from '../../src/foundation/error.js';
import { FUZZ_RUNS } from '../formats/fuzz-layout.js';
import { openJournalled, replayed } from './journalled.js';
import { contentOf, enterWorkspace, journalPaths, writeChip } from './workspace.js';

/** Each hole is filled at random: P with a point, C with a cell, L with a layer. */
const LINES = [
  'addbox(P, 1, 1, L)',
  'addbox(P, P, L)',
  'addpoly({P, P, P}, L)',
  'addpoly(transform(lshape(4,4,1,1), {P,0,false,1}), L)',
  'addwire({P, P, P}, 0.2, L)',
  'addtext("net", L, P, 0, false, 1)',
  'cellref(C, P, 90, true, 1)',
  'cellaref(C, P, 0, false, 1, 2, 1, 3, 3)',
  'select(P); arraycopy(3, 2, 2, 2)',
  'select(P); copy(P, P)',
  'select({P, P}); move(P, P)',
  'select({P, P}); delete()',
  'pselect({P, P}); move(P, P)',
  'select_all(); rotate(90, P)',
  'select_all(); flip(_vertical, P)',
  'select_all(); merge()',
  'select_all(); changelayer(L)',
  'select({P, P}); group(C)',
  'select_all(); ungroup()',
  'newcell(C)',
  'opencell(C)',
  'renamecell(C, C)',
  'removecell(C)',
  'addbox(P, 1, 1, L); save(); opencell(C)',
  'addbox(P, 1, 1, L); undo(); addbox(P, 2, 1, L); opencell(C)',
  ...Array<string>(6).fill('undo()'),
  ...Array<string>(2).fill('redo()'),
  ...Array<string>(4).fill('save()'),
];

const line = fc
  .tuple(fc.constantFrom(...LINES), fc.array(fc.nat(9999), { minLength: 4, maxLength: 4 }))
  .map(([template, dice]) => {
    const rolls = [...dice];
    return template.replace(/\b[PCL]\b/g, (hole) => {
      const roll = rolls.pop()!;
      if (hole === 'P') return `{${(roll % 12) * 2 - 1},${(Math.floor(roll / 12) % 7) * 2 - 1}}`;
      return hole === 'C' ? `"${['TOP', 'inv', 'via', 'A', 'B'][roll % 5]}"` : String(1 + (roll % 2));
    });
  });

it.each(['chip.gds', 'chip.oas', 'chip.cif'])(
  'replaying the journal of %s gives the layout that random lines made',
  { timeout: 60_000 + FUZZ_RUNS * 50 },
  async (path) => {
    enterWorkspace();
    const property = fc.asyncProperty(fc.noBias(fc.array(line, { maxLength: 25, size: 'max' })), async (lines) => {
      const { editor, run } = await openJournalled(await writeChip(path));
      try {
        for (const each of lines)
          await run(`unselect_all(); ${each}`).catch((error) => expect(error).toBeInstanceOf(ReticleError));
        expect(contentOf(await replayed(journalPaths()[0]))).toEqual(contentOf(editor.library));
      } finally {
        editor.document.close(false);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: Math.ceil(FUZZ_RUNS / 20) });
  },
);
