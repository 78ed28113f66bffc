import { expect, it } from 'vitest';
import { Chunk, TableCache } from '../../src/layout/chunk.js';

it('drops the tables used longest ago, and decodes them again with their removals intact', () => {
  const cache = new TableCache(5000);
  const chunks = Array.from(
    { length: 20 },
    (_, at) =>
      new Chunk(cache, 0, 2, {
        decode(table) {
          table.addBox(0, at, 0, 50, 1);
          table.addBox(0, 0, 0, 99, 1);
        },
      }),
  );
  chunks[1].setRemoved(1, true);
  for (const chunk of chunks) {
    chunks[0].table();
    chunk.table();
  }
  expect([0, 1, 19].map((at) => chunks[at].isDecoded)).toEqual([true, false, true]);
  expect(chunks.filter((chunk) => chunk.isDecoded).length).toBeLessThan(8);
  expect([chunks[1].briefTable().boxes[0], chunks[1].isDecoded]).toEqual([1, false]);
  expect(chunks[1].summary.layers).toEqual([0, 1, 0, 1, 0, 50, 1]);
});
