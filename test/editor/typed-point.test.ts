import { expect, it } from 'vitest';
import { parsePoint } from '../../src/editor/typed-point.js';
import { Units } from '../../src/editor/units.js';

const parse = (text: string) => parsePoint(text, new Units(0.001), { x: 10, y: 20 });

it.each([
  ['1,2', 1000, 2000],
  [' -1.5  .25 ', -1500, 250],
  ['{1, 2}', 1000, 2000],
  ['(7nm,1e-3MM)', 7, 1000],
  ['@1,-0.02', 1010, 0],
  ['@2um<90', 10, 2020],
  ['@1<-135', -697, -687],
])('reads %s', (text, x, y) => {
  expect(parse(text)).toEqual({ x, y });
});

it.each(['', '1', '1,2,3', '1;2', '@', '1km,2', '1e999,0', '@1<1e999'])('refuses "%s"', (text) => {
  expect(() => parse(text)).toThrow(/is not a point|is too far away/);
});
