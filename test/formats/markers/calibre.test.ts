import { expect, test } from 'vitest';
import type { MarkerFile } from '../../../src/formats/markers/marker.js';
import { readMarkers } from '../../../src/formats/markers/read-markers.js';
import { IDENTITY, transformPoint } from '../../../src/geometry/transform.js';
import { scratchFile } from '../../foundation/scratch-folder.js';
import { fuzzText } from '../fuzz-text.js';

const RESULTS = `TOP 1000
// a comment
M1.S
3 3 3 Jan  1 00:00:00 2020
space < 1
WE1 someone, some day
WE1 agreed with the foundry
p 1 3
CN A c 0 1 -1 0 1000 2000
AREA 2.5
0 0
1000 0
1000 3000
e 2 2
0 0 1000 0
0 500 1000 500
e 3 1
CN B 1 0 0 1 -5000 0
5000 0 6000 0
CLEAN
0 0 0 Jan  1 00:00:00 2020
V1
3 3 0 Jan  1 00:00:00 2020
e 1 1
0 0 1 1
e 2 1
CN A c
0 0 1 1
e 3 1
CN A
0 0 1 1
`;

const read = (text: string): MarkerFile => readMarkers(scratchFile('a', text));

test('reads rules in order, clean ones too', () => {
  const { topCell, rules } = read(RESULTS);
  expect(topCell).toBe('TOP');
  expect(rules.map(({ name, description, markers }) => [name, description, markers.length])).toEqual([
    ['M1.S', 'space < 1', 3],
    ['CLEAN', '', 0],
    ['V1', '', 3],
  ]);
});

test('places results given in cell space and in top space', () => {
  const { markers } = read(RESULTS).rules[0];
  const placed = markers.map(({ shapes, placements }) =>
    shapes.map(({ points }) => points.map((point) => Object.values(transformPoint(placements![0], point))).join(' ')),
  );
  expect(placed).toEqual([['1,2 1,3 -2,3'], ['1,2 1,3', '0.5,2 0.5,3'], ['5,0 6,0']]);
  expect(markers.map(({ cell, note, shapes }) => [cell, note, shapes[0].closed, shapes[0].points[0].x])).toEqual([
    ['A', 'AREA 2.5', true, 0],
    ['A', 'waived; agreed with the foundry', false, 0],
    ['B', '', false, 0],
  ]);
});

test('reads cell records without a matrix, and forgets them at the next rule', () => {
  expect(read(RESULTS).rules[2].markers).toMatchObject([
    { cell: 'TOP', placements: [IDENTITY], note: '' },
    { cell: 'A', placements: undefined },
    { cell: 'TOP', placements: [IDENTITY], note: 'in cell A' },
  ]);
});

test.each([
  ['', 'not a marker file: it is empty'],
  ['some other text', 'not a marker file: expected'],
  ['T 1000\nR\nwords', 'a:3: expected the three counts of rule "R"'],
  ['T 1000\nR\n1 1 0\np 1 99999999999\n0 0\n', 'a:5: the file is cut off'],
  ['T 1000\nR\n2 2 0\np 1 1\n0 0\n', 'cut off after 1 of 2 results'],
  ['T 1000\nR\n1 1 0\ne 1 1\n0 0 x 1', 'a:5: expected 4 coordinates'],
  ['T 1000\nR\n1 1 0\np 1 1\nCN A 0 0 0 0 0 0\n0 0', 'a:5: bad transformation'],
])('refuses bad input %#', (text, message) => expect(() => read(text)).toThrow(message));

test('survives mutation', () => fuzzText(RESULTS, readMarkers));
