import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runTask } from '../../src/foundation/task.js';
import { readLayout, writeLayout } from '../../src/formats/layout-file.js';
import { chunkExtent } from '../../src/layout/extent.js';
import { Library } from '../../src/layout/library.js';
import { latestCoverage } from '../../src/render/coverage-cache.js';
import { primeCoverage } from '../../src/render/painter.js';
import { primingInThread } from '../../src/render/priming.js';
import { randomFrom } from '../bench/random.js';
import { scratchFolder } from '../foundation/scratch-folder.js';
import { box, place } from './scenes.js';

it('makes the same coverages in a second thread, for more rows than its ring holds at once', async () => {
  const random = randomFrom(9);
  const made = new Library();
  made.addCell('VIA').add(box(1, 0, 0, 20, 20));
  const block = made.addCell('BLOCK');
  for (let at = 0; at < 330_000; at++) {
    const [x, y] = [random(90_000), random(90_000)];
    block.add(at % 3 ? box(1 + (at % 5), x, y, x + 300, y + 40) : place('VIA', x, y, { angle: 90 * random(4) }));
  }
  made.addCell('TURNED').add(place('BLOCK', 0, 0, { angle: 30 }));
  const path = join(scratchFolder(), 'a.gds');
  await runTask(writeLayout(made, path));

  const coveragesOf = (library) =>
    library.cell('BLOCK').chunks.map((chunk) => Buffer.from(latestCoverage(chunkExtent(library, chunk))!.levels));
  const inThread = await runTask(primingInThread((onChunk) => readLayout(path, { onChunk })));
  const inLine = await runTask(readLayout(path, { onChunk: primeCoverage }));
  expect(coveragesOf(inThread)).toEqual(coveragesOf(inLine));
  expect(coveragesOf(inThread)).toHaveLength(41);
});
