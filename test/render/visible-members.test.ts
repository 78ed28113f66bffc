import { expect, it } from 'vitest';
import { IDENTITY } from '../../src/geometry/transform.js';
import { Library } from '../../src/layout/library.js';
import { Raster } from '../../src/render/raster.js';
import { VisibleMembers } from '../../src/render/visible-members.js';

it('spends less on each further pile of one picture, and starts afresh with the next', () => {
  const cell = new Library().addCell('A');
  cell.add({
    kind: 'box',
    layer: { layer: 1, datatype: 0 },
    box: { left: 0, bottom: 0, right: 50, top: 50 },
    repetition: { columns: 400, rows: 400, columnStep: { x: 1, y: 0 }, rowStep: { x: 0, y: 1 } },
  });
  const [raster, members] = [new Raster().reset(500, 500, 1), new VisibleMembers()];
  const drawn = (): number => {
    members.collect(cell.chunks[0].table(), 0, IDENTITY, raster, Float64Array.of(0, 0, 50, 50));
    expect(members.count * members.weight).toBeCloseTo(400 * 400);
    return members.count;
  };
  const counts = Array.from({ length: 20 }, drawn);
  expect(counts[19]).toBeLessThan(counts[0] / 10);
  raster.reset(500, 500, 1);
  expect(drawn()).toBe(counts[0]);
});
