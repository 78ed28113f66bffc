import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import fc from 'fast-check';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { canonicalPath } from '../../src/editor/file-stamp.js';
import { findJournals } from '../../src/editor/journal-folder.js';
import { type JournalEntry, readJournal } from '../../src/editor/journal-format.js';
import { replayJournal } from '../../src/editor/journal-replay.js';
import { hasEntryShape } from '../../src/editor/journal-schema.js';
import { ReticleError } from '../../src/foundation/error.js';
import { finish } from '../../src/foundation/task.js';
import { Library } from '../../src/layout/library.js';
import { memberCount } from '../../src/layout/repetition.js';
import { FUZZ_RUNS } from '../formats/fuzz-layout.js';
import { buildLibrary, randomLayout } from '../formats/random-layout.js';
import { openJournalled, replayed } from './journalled.js';
import {
  at,
  box,
  contentOf,
  disownJournals,
  enterWorkspace,
  journalPaths,
  onLayer,
  withChecksums,
  writeChip,
} from './workspace.js';

const FIXTURE = resolve(import.meta.dirname, 'journal-v1.jsonl');
const ADD_BOX = 'addbox({1,4},{3,6},1)';
const ADD_ROW = 'for (int i = 0; i < 6; i = i + 1) addbox({2 * i, 20}, 1, 1, 5)';

beforeEach(() => void enterWorkspace());

describe.each(['chip.gds', 'chip.oas', 'chip.cif'])('the journal of %s replays', (path) => {
  it.each([
    ['edits', [ADD_BOX, 'select({10,5}); move({0,0},{1,1})', 'select_all(); rotate(90,{0,0})', 'undo()']],
    ['edits after a save', [ADD_BOX, 'save()', 'select({2,5}); delete()']],
    ['an undo past a save', [ADD_BOX, 'select_all(); delete()', 'save()', 'undo()', 'undo()']],
    ['what a save has joined', [ADD_ROW, 'save()', 'select({4.5,20.5}); delete()', 'select_all(); move({0,0},{0,1})']],
    [
      'renames',
      ['renamecell("inv","x"); renamecell("via","inv")', 'select({3,2}); delete()', 'renamecell("TOP","via")'],
    ],
    [
      'deleted cells',
      ['select({3,2}); delete(); removecell("inv")', 'save()', 'undo()', 'newcell("A"); removecell("A")'],
    ],
  ])('%s', async (_, lines) => {
    const { editor, run } = await openJournalled(await writeChip(path));
    for (const line of lines) await run(line);
    expect(journalPaths()).toHaveLength(1);
    expect(contentOf(await replayed(journalPaths()[0]))).toEqual(contentOf(editor.library));
  });
});

it('removes the very element that it names, not a similar one', () => {
  const library = new Library();
  const label = { kind: 'text', layer: onLayer(1), text: 'vdd', origin: at(0, 0) } as const;
  library.addCell('A').add(label);
  const replay = replayJournal(library, [['remove', 'A', { ...label, text: 'vss' }]]);
  expect(() => finish(replay)).toThrow('change 1 of the journal does not apply: the text to remove is not in cell "A"');
});

it('takes one member out of a huge repetition', () => {
  const library = new Library();
  const cell = library.addCell('A');
  cell.add({
    ...box(0, 0, 1, 1),
    repetition: { columns: 30_000, rows: 30_000, columnStep: at(2, 0), rowStep: at(0, 2) },
  });
  finish(replayJournal(library, [['remove', 'A', box(500, 8, 501, 9)]]));
  expect([...cell.elements()].reduce((sum, { repetition }) => sum + memberCount(repetition), 0)).toBe(9e8 - 1);
});

it('can hold every kind of element', () => {
  for (const spec of fc.sample(randomLayout(), { seed: 1, numRuns: 100 }))
    for (const element of buildLibrary(spec)
      .cells()
      .flatMap((cell) => [...cell.elements()]))
      expect(JSON.parse(JSON.stringify(['add', 'A', element]))).toSatisfy(hasEntryShape);
});

describe('a journal file', () => {
  it('gives every whole edit, wherever it is torn', async () => {
    const { run } = await openJournalled(await writeChip());
    const [path] = journalPaths();
    const ends = [statSync(path).size];
    for (const line of [ADD_BOX, 'addtext("é",1,{0,0},0,false,1)']) {
      await run(line);
      ends.push(statSync(path).size);
    }
    const bytes = readFileSync(path);
    for (let length = ends[0]; length <= bytes.length; length++) {
      writeFileSync('torn', bytes.subarray(0, length));
      const { groups, torn } = readJournal('torn');
      expect([groups.length, torn]).toEqual([ends.findLastIndex((end) => end <= length), !ends.includes(length)]);
    }
  });

  it("is its owner's alone, is found only once its process is gone, and is cleared away if empty", async () => {
    const { run } = await openJournalled(await writeChip());
    await openJournalled('chip.gds');
    await run(ADD_BOX);
    const [path] = journalPaths();
    expect([path, dirname(path)].map((each) => statSync(each).mode & 0o777)).toEqual([0o600, 0o700]);
    expect(findJournals(canonicalPath('chip.gds')).left).toEqual([]);
    disownJournals();
    expect(findJournals(canonicalPath('other.gds')).left).toEqual([]);
    expect(findJournals(canonicalPath('chip.gds')).left.map((left) => left.path)).toEqual(journalPaths());
    expect(journalPaths()).toHaveLength(1);
  });

  it('that cannot be written stops no edit', async () => {
    vi.stubEnv('XDG_STATE_HOME', resolve(await writeChip()));
    const { editor, run } = await openJournalled('chip.gds');
    await run(ADD_BOX);
    expect(editor.document.dirty).toBe(true);
    expect(editor.log.lines.map(({ text }) => text)).toEqual([expect.stringContaining('cannot write the journal')]);
  });

  it.each([
    ['"version":1', '"version":2', 'journal version 2 needs a newer Reticle'],
    ['"stamp":null', '"stamp":7', 'line 1 is not the header of a journal'],
    ['"kind":"box"', '"kind":"blob"', 'line 4 is not a change to a layout'],
  ])('with %s made %s is refused', (from, to, message) => {
    writeFileSync('bad', withChecksums(readFileSync(FIXTURE, 'utf8').replace(from, to)));
    expect(() => readJournal('bad')).toThrow(`bad: ${message}`);
  });
});

it('replays a journal of version 1', async () => {
  const library = await replayed(FIXTURE);
  expect(library.cells().map((cell) => [cell.name, [...cell.elements()]])).toMatchObject([
    [
      'TOP',
      [
        { kind: 'polygon', points: [at(0, 0), at(4, 0), at(0, 3)] },
        { kind: 'text', text: 'µ "a"', origin: at(1, 1), angle: 90, mirror: true, magnification: 2 },
        { kind: 'placement', cell: 'contact', repetition: { columns: 3, rows: 2, columnStep: at(2, 0) } },
        { kind: 'path', layer: { layer: 8, datatype: 2 }, points: [at(0, 6), at(9, 6)], width: 500, ends: 'flush' },
      ],
    ],
    ['contact', [box(0, 0, 1, 1, 3)]],
  ]);
});

it('replays or plainly refuses every mutation of a journal', { timeout: 60_000 + FUZZ_RUNS * 20 }, () => {
  const tokens = readFileSync(FIXTURE, 'utf8').match(/"(?:\\.|[^"\\])*"|-?[\d.]+|[a-z]+|./gs)!;
  const odd = ['', '\n', 'null', '[]', '{}', '""', '-1', '0', '0.5', '1e999', '99999999999', '2000000000', '"\\u001b"'];
  const edit = fc.tuple(
    fc.noBias(fc.nat(tokens.length - 1)),
    fc.noBias(fc.oneof(fc.constantFrom(...odd), fc.constantFrom(...tokens))),
  );
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), fc.nat(5), (edits, chance) => {
    const text = edits.reduce((all, [place, token]) => all.with(place, token), tokens).join('');
    writeFileSync('fuzzed', chance === 3 ? text : withChecksums(text));
    let entries: JournalEntry[];
    try {
      entries = readJournal('fuzzed').groups.flat();
    } catch (error) {
      expect(error).toBeInstanceOf(ReticleError);
      return void expect((error as Error).message).toMatch(/^fuzzed: /);
    }
    const library = new Library();
    finish(replayJournal(library, entries, () => undefined));
    expect(() => library.cells().map((cell) => [cell.bounds(), ...cell.elements()])).not.toThrow();
  });
  fc.assert(property, { seed: 1, numRuns: FUZZ_RUNS });
});
