import { describe, expect, it } from 'vitest';
import {
  boxArea,
  boxAround,
  boxesTouch,
  boxHoldsBox,
  EMPTY_BOX,
  EVERYWHERE,
  growBox,
  intersectBoxes,
  sweepBox,
  uniteBoxes,
} from '../../src/geometry/box.js';
import { points } from './sample-shapes.js';

const box = boxAround(points(4, 0, 0, 2));

describe('boxes', () => {
  it('touch along an edge, and meet in what they share', () => {
    expect(intersectBoxes(box, boxAround(points(4, 1, 9, 9)))).toEqual({ left: 4, bottom: 1, right: 4, top: 2 });
    expect(intersectBoxes(box, boxAround(points(5, 1, 9, 9)))).toEqual(EMPTY_BOX);
  });

  it('treat the empty box as nothing', () => {
    expect(uniteBoxes(box, EMPTY_BOX)).toEqual(box);
    expect(boxesTouch(EMPTY_BOX, EVERYWHERE)).toBe(false);
    expect(boxArea(boxAround([]))).toBe(0);
  });

  it('grow and sweep', () => {
    expect([boxHoldsBox(growBox(box, 1), box), boxHoldsBox(box, growBox(box, 1))]).toEqual([true, false]);
    expect(sweepBox(box, boxAround(points(-1, 0, 0, 5)))).toEqual({ left: -1, bottom: 0, right: 4, top: 7 });
  });
});
