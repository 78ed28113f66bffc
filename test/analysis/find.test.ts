import { describe, expect, it } from 'vitest';
import { type FindHit, findMatches } from '../../src/analysis/find.js';
import { compilePattern } from '../../src/analysis/pattern.js';
import { finish } from '../../src/foundation/task.js';
import type { Element } from '../../src/layout/element.js';
import type { Library } from '../../src/layout/library.js';
import { box, grid, label, layout, METAL, place } from './layouts.js';

function find(library: Library, pattern: string, limit = 100): { total: number; hits: FindHit[] } {
  const hits: FindHit[] = [];
  const { total } = finish(findMatches(library.cell('TOP')!, pattern, { limit, onHit: (hit) => hits.push(hit) }));
  return { total, hits };
}

describe('compilePattern', () => {
  it.each([
    ['vdd', 'core_VDD_1', true],
    ['Vdd', 'core_VDD_1', false],
    ['vd?', 'VDD', true],
    ['vd?', 'AVDD', false],
    ['*clk*', 'a_clk', true],
    ['data[3]', 'core/data[3]', true],
    ['data[3]', 'data[30]', false],
    ['data[*]', 'data[30]', true],
    ['*a[3]', 'data[3]', true],
    ['in[0-3]', 'in2', true],
    ['in[0-3]', 'in4', false],
    ['in[!0-3]', 'in4', true],
    ['a[', 'a[1]', true],
    ['a.c', 'abc', false],
    ['?', '😀', true],
    ['*a'.repeat(40) + 'b', 'a'.repeat(500), false],
  ])('%s on %s', (pattern, text, expected) => expect(compilePattern(pattern)(text)).toBe(expected));
});

describe('findMatches', () => {
  it('gives positions and paths, shallow hits first', () => {
    const library = layout({
      pin_cell: [box(0, 0, 10, 20), label('pin', 1, 2)],
      MID: [place('pin_cell', 100, 0, { angle: 90 })],
      TOP: [place('MID', 0, 1000), label('PIN', 5, 5), place('pin_cell', -50, 0)],
    });
    const { total, hits } = find(library, 'pin');
    expect(total).toBe(5);
    expect(hits.map(({ kind, position, path }) => [kind, position.x, position.y, path.join('/')])).toEqual([
      ['label', 5, 5, 'TOP'],
      ['cell', -50, 0, 'TOP'],
      ['cell', 100, 1000, 'TOP/MID'],
      ['label', -49, 2, 'TOP/pin_cell'],
      ['label', 98, 1001, 'TOP/MID/pin_cell'],
    ]);
    expect(hits[0].layer).toEqual(METAL);
    expect(hits[2].box).toEqual({ left: 80, bottom: 1000, right: 100, top: 1010 });
  });

  it('counts a vast array without walking it, and passes one that holds no match', () => {
    const library = layout({
      A: [label('bit')],
      B: [label('word')],
      TOP: [place('A', 0, 0, grid(1e9, 1e9, 1)), place('B')],
    });
    expect(find(library, 'bit', 3)).toMatchObject({ total: 1e18, hits: { length: 3 } });
    expect(find(library, 'bit', 0)).toEqual({ total: 1e18, hits: [] });
    expect(find(library, 'word').hits).toHaveLength(1);
  });

  it('lists the members of a repeated label and leaves out removed ones', () => {
    const library = layout({ TOP: [label('x'), { ...label('x', 7, 0), ...grid(2, 1, 10) }] });
    library.cell('TOP')!.remove(0);
    expect(find(library, 'x').hits.map(({ position }) => position.x)).toEqual([7, 17]);
  });

  it('reaches the bottom of a very deep hierarchy', () => {
    const cells: Record<string, Element[]> = { c0: [label('deep')] };
    for (let level = 1; level <= 5000; level++) cells[`c${level}`] = [place(`c${level - 1}`, 1, 0)];
    const { hits } = find(layout({ ...cells, TOP: [place('c5000')] }), 'deep');
    expect(hits).toMatchObject([{ position: { x: 5000, y: 0 }, path: { length: 5002 } }]);
  });
});
