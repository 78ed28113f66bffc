import { expect, it } from 'vitest';
import { finish } from '../../src/foundation/task.js';
import { clipInTiles, contourOf } from '../../src/geometry/tiles.js';
import { points, totalArea } from './sample-shapes.js';

it('does not take a box with edges trailing along the border for one that fills the tile', () => {
  const trailing = points(0, 0, 10, 0, 2, 0, 2, 2, 0, 2, 0, 10);
  expect(totalArea(finish(clipInTiles('or', [contourOf(trailing, 0)], [], 'Merging')))).toBe(4);
});
