import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { diffLayouts } from '../../src/analysis/diff/diff-layouts.js';
import { diffReport } from '../../src/analysis/diff/report.js';
import { readLayout, writeLayout } from '../../src/formats/layout-file.js';
import { finish, runTask } from '../../src/foundation/task.js';
import type { Element } from '../../src/layout/element.js';
import type { Library } from '../../src/layout/library.js';
import { scratchFile, scratchFolder } from '../foundation/scratch-folder.js';
import { box, grid, label, layout, METAL, place, points, polygon } from './layouts.js';

async function open(path: string): Promise<Library> {
  const library = await runTask(readLayout(path));
  onTestFinished(() => library.close());
  return library;
}

async function saved(library: Library, suffix: string): Promise<Library> {
  const path = join(scratchFolder(), `a.${suffix}`);
  await runTask(writeLayout(library, path));
  return open(path);
}

const report = (a: Library, b: Library): string[] => diffReport(finish(diffLayouts(a, b)));

function wire(width: number, ends: 'round' | 'flush' | 'square', ...xy: number[]): Element {
  return { kind: 'path', layer: METAL, points: points(...xy), width, ends };
}

const sample = (x = 0): Library =>
  layout({
    A: [box(0, 0, 5, 7), polygon(10, 0, 20, 0, 13, 9), label('5 µm\nwide', 1, 1)],
    TOP: [
      place('A', x, 0, grid(3, 2, 50)),
      place('A', 0, 900, { angle: 30, mirror: true }),
      wire(200, 'round', 1000, 0, 1700, 300, 2000, 1500),
      wire(5, 'flush', -100, -50, 100, -50),
      wire(7, 'square', -100, -90, -200, -190),
    ],
  });

it.each(['gds', 'oas', 'cif'])('finds no difference in a conversion to %s', async (suffix) => {
  const [original, converted] = [await saved(sample(), 'gds'), await saved(sample(), suffix)];
  expect(report(original, converted)).toEqual(['No differences.']);
  expect(report(converted, original)).toEqual(['No differences.']);
  expect(report(original, await saved(sample(1), suffix))).toContain('  TOP: placements');
});

it('takes a star for a character that OASIS cannot hold, and for no other', async () => {
  const starred = await saved(layout({ TOP: [label('5*m')] }), 'oas');
  expect(report(layout({ TOP: [label('5µm')] }), starred)).toEqual(['No differences.']);
  expect(report(layout({ TOP: [label('5um')] }), starred)).toContain('  TOP: labels');
});

it('sees unsaved edits to a file with the same bytes', async () => {
  const [a, b] = [await saved(sample(), 'gds'), await saved(sample(), 'gds')];
  b.cell('A')!.remove(0);
  expect(report(a, b)).toContain('  A: shapes');
  b.renameCell('A', 'B');
  expect(report(a, b)).toContain('  TOP: placements');
});

it('matches CIF layers by name', async () => {
  const cif = (body: string): Promise<Library> => open(scratchFile('a.cif', `DS 1; 9 TOP; ${body} DF; E`));
  const original = await cif('L CMF; B 2 2 0 0; L CPG; B 4 4 0 0;');
  expect(report(original, await cif('L CPG; B 4 4 0 0; L CMF; B 2 2 0 0;'))).toEqual(['No differences.']);
  expect(report(original, await cif('L CMS; B 2 2 0 0; L CPG; B 4 4 0 0;'))).toContain('  TOP: shapes');
  expect(report(original, await saved(original, 'gds'))).toEqual(['No differences.']);
});
