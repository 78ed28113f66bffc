import { expect, it } from 'vitest';
import { nearestOnSegment, ORIGIN, roundToGrid } from '../../src/geometry/point.js';
import { points } from './sample-shapes.js';

it('rounds halves away from zero and never to -0', () => {
  expect([1.5, -1.5, -0.2, -0].map(roundToGrid)).toEqual([2, -2, 0, 0]);
});

it('finds the nearest point of a segment', () => {
  const nearest = points(2, 5, -3, 1, 9, 1).map((point) => nearestOnSegment(point, ORIGIN, { x: 4, y: 0 }));
  expect(nearest).toEqual(points(2, 0, 0, 0, 4, 0));
  expect(nearestOnSegment({ x: 1, y: 1 }, ORIGIN, ORIGIN)).toEqual(ORIGIN);
});
