import { expect, test } from 'vitest';
import { blue, green, hexColor, luma, mix, red, rgb } from '../../src/foundation/color.js';

test('packs, unpacks and prints channels', () => {
  const color = rgb(1, 2, 255);
  expect([red(color), green(color), blue(color), hexColor(color)]).toEqual([1, 2, 255, '#0102ff']);
});

test('mixes channel by channel', () => {
  expect([0, 0.5, 1].map((share) => mix(0xff0010, 0x00ff30, share))).toEqual([0xff0010, 0x7f7f20, 0x00ff30]);
});

test('weighs green most and blue least', () => {
  expect([0xffffff, 0x00ff00, 0xff0000, 0x0000ff].map((color) => Math.floor(luma(color) + 0.01))).toEqual([
    255, 150, 76, 28,
  ]);
});
