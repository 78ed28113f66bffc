import { expect, it } from 'vitest';
import { testHost } from './host.js';

const p = (x: number, y: number) => ({ x, y });
const l = (num: number, typ = 0) => ({ num, typ });

it.each([
  ['addbox({0,0},{1,1})', 'point p1, point p2', p(0, 0), p(1, 1)],
  ['addbox({{0,0},{1,1}},{8,2})', 'box area, layer target', { p1: p(0, 0), p2: p(1, 1) }, l(8, 2)],
  ['addbox({1,2},3,4,{8,2})', 'point p1, real width, real height, layer target', p(1, 2), 3, 4, l(8, 2)],
  ['addbox({1,2},3,4)', 'point p1, real width, real height', p(1, 2), 3, 4],
  ['addbox({8,2})', 'layer target', l(8, 2)],
  ['addbox_alias("M1")', 'layer target', l(9, 1)],
  ['addpoly({8,2})', 'layer target', l(8, 2)],
  ['addwire({{0,0},{1,0}}, 6)', 'point list points, real width', [p(0, 0), p(1, 0)], 6],
  ['addwire(0.5, 7)', 'real width, layer target', 0.5, l(7)],
  ['hidelayer({8,2}, true)', 'layer target, bool hide', l(8, 2), true],
  ['hidelayer({5,"M1",{8,2}}, true)', 'layer list layers, bool hide', [l(5), l(9, 1), l(8, 2)], true],
  ['hidelayer((int list) {8,2}, true)', 'layer list layers, bool hide', [l(8), l(2)], true],
  ['usinglayer("M1")', 'string name', 'M1'],
  ['usinglayer(3)', 'int number', 3],
  ['select({1,2})', 'point at', p(1, 2)],
  ['select({{0,0},{1,1}})', 'box area', { p1: p(0, 0), p2: p(1, 1) }],
  ['select(addbox())', 'layout list elements', [{ id: 1 }]],
  [
    'setmap({{2,"a"},{"M1","b"}})',
    'lmap list map',
    [
      { layer: l(2), value: 'a' },
      { layer: l(9, 1), value: 'b' },
    ],
  ],
])('%s takes (%s)', (source, parameters, ...args) => {
  const { line, calls } = testHost();
  line(source);
  expect(calls.at(-1)).toEqual([expect.stringContaining(`(${parameters})`), ...args]);
});

it('never changes a list that a command was given', () => {
  const { line, calls } = testHost();
  line('point list l; l[:+] = {1,1}; addpoly(l); l[0].x = 2; l[:+] = {3,3}');
  expect(calls[0][1]).toEqual([p(1, 1)]);
});
