import { expect, test } from 'vitest';
import { builtInPattern } from '../../../src/formats/lyp/patterns.js';
import { type LayerRule, readLyp } from '../../../src/formats/lyp/read-lyp.js';
import { scratchFile } from '../../foundation/scratch-folder.js';
import { fuzzText } from '../fuzz-text.js';

const tag = (name: string, ...content: string[]): string => `<${name}>${content.join('')}</${name}>`;
const fields = (values: Record<string, string>): string =>
  Object.entries(values)
    .map(([name, value]) => tag(name, value))
    .join('');
const entry = (values: Record<string, string>, ...members: string[]): string =>
  tag('properties', fields(values), ...members);
const member = (values: Record<string, string>): string => tag('group-members', fields(values));
const custom = (order: string, ...lines: string[]): string =>
  tag('custom-dither-pattern', tag('pattern', ...lines.map((line) => tag('line', line))), tag('order', order));
const read = (...content: string[]): LayerRule[] => readLyp(scratchFile('a.lyp', tag('layer-properties', ...content)));

const GROUP = entry(
  {
    name: 'Metals',
    source: '5/*@1',
    visible: 'false',
    'fill-color': '#102030',
    'fill-brightness': '32',
    'dither-pattern': 'I0',
  },
  member({
    name: 'm1 - 5/3',
    source: '*/3@*',
    'fill-color': '#ff0000',
    'fill-brightness': '32',
    'dither-pattern': 'I1',
  }),
  member({ name: 'm2 - 1/1', source: '6/0', visible: 'true', 'frame-color': '#804020', 'frame-brightness': '-64' }),
);

test.each([
  ['8/2@1', 8, 2, undefined],
  ['8', 8, 0, undefined],
  ['8/*@*', 8, undefined, undefined],
  ['*/2', undefined, 2, undefined],
  ['*/*@*', undefined, undefined, undefined],
  ['CMF@1', undefined, undefined, 'CMF'],
  ["'a \\'b' 1/0@1", 1, 0, "a 'b"],
  ['M1 1/0@1 (r90 *1 1,2) {+TOP} [#1==2] #1..2', 1, 0, 'M1'],
])('reads the source %s', (source, layer, datatype, sourceName) => {
  expect(read(entry({ source }))).toMatchObject([{ layer, datatype, sourceName, visible: true }]);
});

test('drops entries that are not layers of the first layout', () => {
  const others = ['1/0@2', '%3', '!CellFrame'].map((source) => entry({ source }));
  expect(read(...others, entry({ source: '*/*@2' }, member({ source: '1/0@*' })))).toEqual([]);
});

test('members inherit from their group', () => {
  const shared = { group: 'Metals', visible: false, pattern: 'solid' };
  expect(read(GROUP)).toEqual([
    { ...shared, name: 'm1', layer: 5, datatype: 3, fillColor: 0x57626d },
    { ...shared, name: 'm2 - 1/1', layer: 6, datatype: 0, fillColor: 0x374452, frameColor: 0x5a2d16 },
  ]);
});

test('reads the first tab', () => {
  const tabs = ['1/0', '2/0'].map((source) => tag('layer-properties', entry({ source, 'fill-color': '#f80' })));
  expect(readLyp(scratchFile('a.lyp', tag('layer-properties-tabs', ...tabs)))).toMatchObject([
    { layer: 1, fillColor: 0xff8800 },
  ]);
});

test('numbers custom patterns by position and tiles them', () => {
  const entries = ['C0', 'C1', 'C2', 'C3'].map((name) => entry({ 'dither-pattern': name }));
  const rules = read(...entries, custom('5', '*...', '.*..'), custom('0', '..'), custom('1'));
  const tiled = new Uint32Array(32).map((_, y) => (y % 2 ? 0x44444444 : 0x88888888));
  expect(rules.map(({ pattern }) => pattern)).toEqual([tiled, 'hollow', 'hollow', 'solid']);
});

test('the 47 built-in patterns all differ', () => {
  expect(new Set(Array.from({ length: 47 }, (_, index) => String(builtInPattern(index)))).size).toBe(47);
  expect([0, 1, 47].map(builtInPattern)).toEqual(['solid', 'hollow', undefined]);
  expect(builtInPattern(5)?.slice(0, 2)).toEqual(Uint32Array.of(0x80808080, 0x40404040));
  expect(builtInPattern(46)?.[0]).toBe(0xffffffff);
});

test('names the line of a bad source', () => {
  expect(() => read('\n', entry({ source: '1/0@x' }))).toThrow('a.lyp:2: bad layer source "1/0@x"');
});

test('survives mutation', () => {
  fuzzText(
    tag('layer-properties', GROUP, entry({ source: "'a' 1/0", 'dither-pattern': 'C0' }), custom('1', '*.')),
    readLyp,
  );
});
