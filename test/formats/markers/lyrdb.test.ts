import { expect, test } from 'vitest';
import type { Marker, MarkerFile } from '../../../src/formats/markers/marker.js';
import { readMarkers } from '../../../src/formats/markers/read-markers.js';
import { IDENTITY, transformPoint } from '../../../src/geometry/transform.js';
import { scratchFile } from '../../foundation/scratch-folder.js';
import { fuzzText } from '../fuzz-text.js';

const tag = (name: string, ...content: string[]): string => `<${name}>${content.join('')}</${name}>`;
const category = (name: string, ...inner: string[]): string =>
  tag('category', tag('name', name), tag('description', `about ${name}`), tag('categories', ...inner));
const cell = (name: string, variant: string, ...references: [string, string][]): string =>
  tag(
    'cell',
    tag('name', name),
    tag('variant', variant),
    tag('references', ...references.map(([parent, trans]) => tag('ref', tag('parent', parent), tag('trans', trans)))),
  );
const item = (path: string, cellName: string, ...values: string[]): string =>
  tag(
    'item',
    tag('category', path),
    tag('cell', cellName),
    tag('values', ...values.map((value) => tag('value', value))),
  );
const report = (categories: string[], cells: string[], items: string[]): string =>
  tag(
    'report-database',
    tag('top-cell', 'TOP'),
    tag('categories', ...categories),
    tag('cells', ...cells),
    tag('items', ...items),
  );
const read = (text: string): MarkerFile => readMarkers(scratchFile('a', text));
const markerIn = (cells: string[], name: string, ...values: string[]): Marker =>
  read(report([], cells, [item('r', name, ...values)])).rules[0].markers[0];

const VALUES = [
  ['box: (2,3;0,1)', ['closed 0,1 2,1 2,3 0,3'], ''],
  ['polygon: (0,0;0,9;9,0/1,1;2,1;1,2e-1)', ['closed 0,0 0,9 9,0', 'closed 1,1 2,1 1,0.2'], ''],
  ['polygon: ()', [], ''],
  ['edge: (0,0;-1,1)', ['open 0,0 -1,1'], ''],
  ['edge-pair: (0,0;1,0)/(0,1;1,1)', ['open 0,0 1,0', 'open 0,1 1,1'], ''],
  ['edge-pair: (0,0;1,0)|(0,1;1,1)', ['open 0,0 1,0', 'open 0,1 1,1'], ''],
  ['path: (0,0;4,0) w=2 bx=1 ex=0 r=false', ['closed 4,-1 4,1 -1,1 -1,-1'], ''],
  ["label: ('a),b',r90 1,2) s=3", ['open 1,2'], 'a),b'],
  ["text: '1 \\302\\265m\\nit\\'s'", [], "1 µm\nit's"],
  ['[#ratio] float: 2.5', [], 'ratio: 2.5'],
] as const;

const CELLS = [cell('B', '', ['A:1', 'm45 *2 1,0']), cell('A', '1', ['TOP', 'r0 *1 10,0'], ['TOP', 'r90 0,10'])];

test.each(VALUES)('reads %s', (value, shapes, note) => {
  const marker = markerIn([], 'TOP', value);
  const drawn = marker.shapes.map(({ closed, points }) =>
    [closed ? 'closed' : 'open', ...points.map(({ x, y }) => `${x},${y}`)].join(' '),
  );
  expect([drawn, marker.note, marker.placements]).toEqual([shapes, note, [IDENTITY]]);
});

test('sorts items into nested, quoted and undeclared categories, and keeps clean rules', () => {
  const items = ["metal.'M1.a'", "'V.1'", 'V.1', 'new'].map((path) => item(path, 'TOP'));
  const file = read(report([category('metal', category('M1.a'), category('clean')), category('V.1')], [], items));
  expect(file.topCell).toBe('TOP');
  expect(file.rules.map(({ name, description, markers }) => [name, description, markers.length])).toEqual([
    ['metal.M1.a', 'about M1.a', 1],
    ['metal.clean', 'about clean', 0],
    ['V.1', 'about V.1', 2],
    ['new', '', 1],
  ]);
});

test('places a cell through every level and variant', () => {
  expect(markerIn(CELLS, 'A:1').cell).toBe('A');
  expect(markerIn(CELLS, 'B').placements?.map((placement) => transformPoint(placement, { x: 1, y: 2 }))).toEqual([
    { x: 15, y: 2 },
    { x: -2, y: 15 },
  ]);
});

test('leaves to the layout a cell without references, on a cycle or placed too often', () => {
  const toParent = (level: number): [string, string] => [level ? `L${level - 1}` : 'TOP', 'r0 1,0'];
  const levels = [0, 1].map((level) => cell(`L${level}`, '', ...Array.from({ length: 1001 }, () => toParent(level))));
  const cells = [cell('A', ''), cell('B', '', ['C', '']), cell('C', '', ['B', '']), ...levels];
  for (const name of ['A', 'B', 'L1', 'UNKNOWN'])
    expect(markerIn(cells, name)).toMatchObject({ cell: name, placements: undefined });
});

test('names the line of a bad value', () => {
  expect(() => read(`\n${report([], [], [item('r', 'TOP', 'box: (0,0;1,)')])}`)).toThrow('a:2: bad marker value');
});

test('survives mutation', () => {
  fuzzText(report([category('r')], CELLS, [item("'r'", 'B', ...VALUES.map(([value]) => value))]), readMarkers);
});
