import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diffLayouts, type DiffOptions } from '../../src/analysis/diff/diff-layouts.js';
import { diffJson } from '../../src/analysis/diff/json.js';
import { diffReport } from '../../src/analysis/diff/report.js';
import type { LayoutDiff } from '../../src/analysis/diff/result.js';
import { xorLibrary } from '../../src/analysis/diff/xor-library.js';
import { finish } from '../../src/foundation/task.js';
import { type Element, isShape, shapeOutline } from '../../src/layout/element.js';
import type { Library } from '../../src/layout/library.js';
import { flatElements } from '../../src/layout/query.js';
import { boxAround } from '../../src/geometry/box.js';
import { box, grid, label, layout, METAL, place, points, polygon, VIA } from './layouts.js';

const diff = (a: Library, b: Library, options?: DiffOptions): LayoutDiff => finish(diffLayouts(a, b, options));
const areas = ({ xor }: LayoutDiff): number[][] =>
  xor.flatMap(({ layers }) => layers.map(({ layer, oldArea, newArea }) => [layer.layer, oldArea, newArea]));
const withVia = (...top: Element[]): Library => layout({ V: [box(0, 0, 10, 10, VIA)], TOP: top });
const singles = (columns: number, rows: number): Element[] =>
  Array.from({ length: columns * rows }, (_, at) => place('V', (at % columns) * 20, Math.floor(at / columns) * 20));

describe('what is no difference', () => {
  const wire: Element = { kind: 'path', layer: METAL, points: points(0, 5, 95, 5, 95, 50), width: 10, ends: 'flush' };
  const backwards = { columns: 1e6, rows: 1e5, columnStep: { x: 0, y: -20 }, rowStep: { x: 20, y: 0 } };
  it.each<[string, Element[], Element[]]>([
    ['order', [box(0, 0, 5, 5), label('a'), place('V')], [place('V'), label('a'), box(0, 0, 5, 5)]],
    ['start and direction', [polygon(0, 0, 9, 0, 0, 9)], [polygon(9, 0, 0, 0, 0, 9)]],
    ['a cut', [box(0, 0, 10, 10)], [polygon(0, 0, 10, 0, 10, 10), polygon(0, 0, 10, 10, 0, 10)]],
    [
      'a cut that was rounded',
      [polygon(0, 0, 100, 0, 100, 33)],
      [polygon(0, 0, 50, 0, 50, 17), polygon(50, 0, 100, 0, 100, 33, 50, 17)],
    ],
    ['a wire as boxes', [wire], [box(0, 0, 100, 10), box(90, 0, 100, 50)]],
    ['copies on one spot', [label('a'), label('a'), place('V')], [label('a'), place('V'), place('V')]],
    ['a hidden shape', [box(0, 0, 10, 10)], [box(0, 0, 10, 10), box(2, 2, 4, 4)]],
    ['an array as single placements', [place('V', 0, 0, grid(3, 2, 20))], singles(3, 2)],
    ['a large array as single placements', [place('V', 0, 0, grid(70, 70, 20))], singles(70, 70)],
    ['a list', [place('V', 20, 0, { repetition: { offsets: points(0, 0, -20, 0) } })], singles(2, 1)],
    [
      'a vast array from another corner',
      [place('V', 0, 0, grid(1e5, 1e6, 20))],
      [place('V', 0, (1e6 - 1) * 20, { repetition: backwards })],
    ],
    ['noise in an angle', [place('V', 0, 0, { angle: -90 })], [place('V', 0, 0, { angle: 270.000000000001 })]],
    [
      'the look and properties of a label',
      [label('a')],
      [{ ...label('a'), angle: 90, magnification: 3, properties: [{ attribute: 1, value: 'x' }] } as Element],
    ],
  ])('%s', (_, a, b) => expect(diffReport(diff(withVia(...a), withVia(...b)))).toEqual(['No differences.']));

  it('the database unit', () => {
    const on = (dbu: number, step: number, more = 0): Library =>
      layout(
        { A: [box(0, 0, step, step + more), label('a', step)], TOP: [place('A', step, 0, grid(2, 2, step * 2))] },
        dbu,
      );
    expect(diff(on(0.002, 5), on(0.005, 2))).toMatchObject({ isSame: true, dbu: 0.001 });
    const result = diff(on(0.002, 5), on(0.005, 2, 1));
    expect(areas(result)).toEqual([[8, 0, 200]]);
    expect(result.xor[0].layers[0].box).toEqual({ left: 10, bottom: 10, right: 40, top: 35 });
  });
});

describe('differences', () => {
  it('finds a moved via in a sub-cell, in every placement', () => {
    const chip = (x: number): Library =>
      layout({
        V: [box(0, 0, 10, 10, VIA)],
        BLOCK: [place('V', x, 0), place('V', 500, 0), label(`pin${x}`, 1, 1)],
        TOP: [place('BLOCK', 0, 9000), place('BLOCK', 0, 0, { angle: 180 })],
      });
    const result = diff(chip(0), chip(4));
    expect(result.cellsChanged).toEqual([{ name: 'BLOCK', shapes: false, labels: true, placements: true }]);
    expect(result.placements[1]).toMatchObject({
      only: 'new',
      cell: 'BLOCK',
      placed: 'V',
      inTop: { box: { left: 4, bottom: 9000, right: 14, top: 9010 } },
    });
    expect(diffReport(result)).toEqual([
      'Cells changed (1):',
      '  BLOCK: labels, placements',
      'Labels (2):',
      '  - "pin0" on 8/0 at 0.001,0.001 in BLOCK',
      '  + "pin4" on 8/0 at 0.001,0.001 in BLOCK',
      'Placements (2):',
      '  - V at 0,0 in BLOCK',
      '  + V at 0.004,0 in BLOCK',
      'Layers that differ in TOP (1):',
      '  19/0: 0.00008 um2 only in old, 0.00008 um2 only in new; 4 polygons within -0.014,-0.01 to 0.014,9.01',
      'Places that differ in TOP (2):',
      '  0,9 to 0.014,9.01 on 19/0',
      '  -0.014,-0.01 to 0,0 on 19/0',
    ]);
    expect(diffJson(result)).toMatchObject({
      same: false,
      complete: true,
      labels: [{ only: 'old', text: 'pin0', layer: 8, datatype: 0, position: [0.001, 0.001] }, { only: 'new' }],
      xor: [{ newCell: 'TOP', layers: [{ layer: 19, area: 0.00016, bbox: [-0.014, -0.01, 0.014, 9.01] }] }],
    });
    const written = xorLibrary(result);
    expect(written.cells().map(({ name }) => name)).toEqual(['TOP', 'TOP_only_old', 'TOP_only_new']);
    expect(written.cell('TOP')!.layers()).toMatchObject([{ ...VIA, shapes: 4 }]);
  });

  it('has no XOR for a change under other geometry', () => {
    const chip = (size: number): Library =>
      layout({ A: [box(0, 0, size, size)], B: [box(0, 0, 99, 99)], TOP: [place('A'), place('B')] });
    expect(diff(chip(5), chip(6))).toMatchObject({
      isSame: false,
      cellsChanged: [{ name: 'A' }],
      xor: [{ layers: [] }],
    });
  });

  it.each<[string, Element[], Element[]]>([
    ['a corner moved by one unit', [polygon(0, 0, 100, 0, 100, 33)], [polygon(0, 0, 100, 0, 100, 34)]],
    ['a cut with a gap of one unit', [box(0, 0, 100, 10)], [box(0, 0, 50, 10), box(51, 0, 100, 10)]],
    [
      'a cut with a notch of one unit',
      [box(0, 0, 100, 10)],
      [box(0, 0, 50, 10), box(50, 0, 51, 9), box(51, 0, 100, 10)],
    ],
    [
      'a cut that moves an edge',
      [polygon(0, 0, 100, 0, 100, 33)],
      [polygon(0, 0, 50, 0, 50, 19), polygon(50, 0, 100, 0, 100, 33, 50, 19)],
    ],
  ])('finds %s', (_, a, b) => expect(areas(diff(withVia(...a), withVia(...b)))).toHaveLength(1));

  it('keeps a recut neighbour out of the XOR', () => {
    const chip = (x: number, ...wire: Element[]): Library => layout({ W: wire, TOP: [place('W'), box(x, 5, 20, 20)] });
    const result = diff(chip(10, box(0, 0, 900, 10)), chip(12, box(0, 0, 300, 10), box(300, 0, 900, 10)));
    expect(areas(result)).toEqual([[8, 20, 0]]);
  });

  it('compares a renamed top cell, and lists cells added and removed', () => {
    const result = diff(layout({ OLD: [box(0, 0, 5, 5)] }), layout({ A: [box(0, 0, 5, 6)], 'N\x1b': [place('A')] }));
    expect(result).toMatchObject({ cellsRemoved: ['OLD'], cellsAdded: ['A', 'N\x1b'] });
    expect(areas(result)).toEqual([[8, 0, 5]]);
    expect(diffReport(result).join()).not.toContain('\x1b');
  });

  it('compares each shared top cell, or only the named cell', () => {
    const cells = (size: number): Library => layout({ A: [box(0, 0, 5, size)], B: [box(0, 0, 1, 1)] });
    expect(diff(cells(1), cells(2)).xor.map(({ top }) => top.new)).toEqual(['A', 'B']);
    expect(diff(cells(1), cells(2), { cell: 'B' }).isSame).toBe(true);
    expect(() => diff(cells(1), withVia(), { cell: 'B' })).toThrow('there is no cell "B" in the new layout');
  });

  it('looks at only a little of a vast array', () => {
    const chip = (...more: Element[]): Library => withVia(place('V', 0, 0, grid(1e8, 1e8, 20)), ...more);
    const result = diff(chip(), chip(box(0, 0, 20, 10, VIA), box(1e9, 1e9, 1e9 + 20, 1e9 + 10, VIA)));
    expect(areas(result)).toEqual([[19, 0, 200]]);
    expect(result.cut).toEqual([]);
  });

  it('says so when the XOR is cut short', () => {
    const chip = (size: number): Library =>
      layout({ A: [box(0, 0, 10, size)], TOP: [place('A', 0, 0, grid(1000, 1000, 20))] });
    const result = diff(chip(10), chip(11), { maxCorners: 100 });
    expect(result.xor[0].complete).toBe(false);
    expect(diffReport(result).join('\n')).toMatch(/at least .* too large to finish/s);
  });

  it('agrees with counting the unit squares of random hierarchies', () => {
    const coordinate = fc.integer({ min: -12, max: 12 });
    const size = fc.integer({ min: 1, max: 9 });
    const boxes = fc.tuple(coordinate, coordinate, size, size).map(([x, y, w, h]) => box(x, y, x + w, y + h));
    const placements = (cell: string): fc.Arbitrary<Element> =>
      fc
        .tuple(coordinate, coordinate, fc.constantFrom(0, 90, 180), fc.boolean(), fc.constantFrom(1, 2))
        .map(([x, y, angle, mirror, columns]) => place(cell, x, y, { angle, mirror, ...grid(columns, 1, 7) }));
    const versions = (...sorts: fc.Arbitrary<Element>[]): fc.Arbitrary<[Element, number][]> =>
      fc.array(fc.tuple(fc.oneof(...sorts), fc.constantFrom(0, 1, 2, 2, 2)), { maxLength: 5 });
    const cells = fc.record({
      A: versions(boxes),
      B: versions(boxes, placements('A')),
      TOP: versions(boxes, placements('A'), placements('B')),
    });
    const squares = (library: Library): Set<string> => {
      const covered = new Set<string>();
      for (const shape of [...flatElements(library.cell('TOP')!)].filter(isShape)) {
        const { left, bottom, right, top } = boxAround(shapeOutline(shape));
        for (let x = left; x < right; x++) for (let y = bottom; y < top; y++) covered.add(`${x} ${y}`);
      }
      return covered;
    };
    fc.assert(
      fc.property(cells, ({ A, B, TOP }) => {
        const [a, b] = [0, 1].map((side) => {
          const pick = (list: [Element, number][]): Element[] =>
            list.flatMap(([each, not]) => (not === side ? [] : each));
          return layout({ A: pick(A), B: pick(B), TOP: pick(TOP) });
        });
        const [inOld, inNew] = [squares(a), squares(b)];
        const expected = [[...inOld].filter((at) => !inNew.has(at)), [...inNew].filter((at) => !inOld.has(at))];
        const [, ...found] = areas(diff(a, b, { cell: 'TOP' }))[0] ?? [8, 0, 0];
        expect(found).toEqual(expected.map(({ length }) => length));
      }),
      { numRuns: 100 },
    );
  });
});
