import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { runTask } from '../../src/foundation/task.js';
import { Workbench } from '../commands/workbench.js';

const BGNLIB = 0x01;
const BGNSTR = 0x05;

const sample = (name: string): string => fileURLToPath(new URL(`../../samples/${name}`, import.meta.url));

function withoutDates(gds: Buffer): Buffer {
  for (let at = 0; at < gds.length && gds.readUInt16BE(at) > 0; at += gds.readUInt16BE(at))
    if (gds[at + 2] === BGNLIB || gds[at + 2] === BGNSTR) gds.fill(0, at + 4, at + gds.readUInt16BE(at));
  return gds;
}

test('the sample and its layer file are what chip.tll makes (its first lines say how to make them again)', async () => {
  const bench = new Workbench();
  await runTask(bench.session.runFile(sample('chip.tll')));
  await bench.run(`propsave("${bench.path('chip.lyp')}")`);
  expect(bench.said()).toEqual([]);
  expect(withoutDates(await bench.saved('chip.gds')).equals(withoutDates(readFileSync(sample('chip.gds'))))).toBe(true);
  expect(readFileSync(bench.path('chip.lyp'), 'utf8')).toBe(readFileSync(sample('chip.lyp'), 'utf8'));
  expect(bench.editor.library.topCells().map(({ name }) => name)).toEqual(['CHIP']);
});
