import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { luma } from '../../src/foundation/color.js';
import { finish } from '../../src/foundation/task.js';
import { Library } from '../../src/layout/library.js';
import { flatElements } from '../../src/layout/query.js';
import { DEFAULT_COLOR } from '../../src/render/grid.js';
import { LIGHT_BACKGROUND } from '../../src/render/layer-style.js';
import { redrawnCoarsely } from '../../src/render/draft.js';
import { drawImage } from '../../src/render/picture.js';
import { detectCapabilities } from '../../src/terminal/capabilities.js';
import { Compositor } from '../../src/terminal/compositor.js';
import { randomFrom } from '../bench/random.js';
import { box, draw, grid, L, litDots, place, rect, sceneOf } from './scenes.js';

function cellWith(...elements) {
  const cell = new Library().addCell('TOP');
  for (const element of elements) cell.add(element);
  return cell;
}

const SQUARE = rect(0, 0, 960, 960);
const solidDots = (cell, window = SQUARE) => litDots(draw(sceneOf(cell, window, { fill: 'solid' })));
const coordinates = (dot) => dot.split(',').map(Number);

function within(dots, reach) {
  const grown = new Set();
  for (const [x, y] of [...dots].map(coordinates)) {
    for (let dx = -reach; dx <= reach; dx++) for (let dy = -reach; dy <= reach; dy++) grown.add(`${x + dx},${y + dy}`);
  }
  return grown;
}

describe('what is lit', () => {
  it('is exactly the dots that a box covers', () => {
    expect([...solidDots(cellWith(box(1, 100, 920, 130, 940)))].sort()).toEqual([
      '10,2',
      '10,3',
      '11,2',
      '11,3',
      '12,2',
      '12,3',
    ]);
  });

  it('is the outline alone by default, over a tint', () => {
    const picture = draw(sceneOf(cellWith(box(1, 0, 0, 80, 80)), rect(0, 0, 80, 80), { width: 8, height: 8 }));
    expect(picture.lines()).toEqual(['⡏⠉⠉⢹', '⣇⣀⣀⣸']);
    expect(picture.backgrounds).not.toContain(DEFAULT_COLOR);
  });

  it('follows a slanted edge and leaves a hole behind a cut line empty', () => {
    const corners = [
      [0, 0],
      [960, 0],
      [960, 960],
      [0, 960],
      [0, 480],
      [240, 480],
      [480, 720],
      [720, 480],
      [480, 240],
      [240, 480],
      [0, 480],
    ];
    const dots = solidDots(cellWith({ kind: 'polygon', layer: L(1), points: corners.map(([x, y]) => ({ x, y })) }));
    for (let x = 0; x < 96; x++) {
      for (let y = 0; y < 96; y++) {
        const fromCentre = Math.abs(x + 0.5 - 48) + Math.abs(y + 0.5 - 48);
        if (Math.abs(fromCentre - 23.5) > 0.6) expect(dots.has(`${x},${y}`), `${x},${y}`).toBe(fromCentre > 23.5);
      }
    }
  });

  it.each([
    ['a speck', box(1, 500_500, 500_500, 500_501, 500_501), 1],
    [
      'a hair-thin wire',
      {
        kind: 'path',
        layer: L(1),
        width: 1,
        ends: 'flush',
        points: [
          { x: 5, y: 5005 },
          { x: 959_000, y: 500_000 },
        ],
      },
      96,
    ],
    [
      'a wire of no width',
      {
        kind: 'path',
        layer: L(1),
        width: 0,
        ends: 'flush',
        points: [
          { x: 5, y: 5005 },
          { x: 959_000, y: 500_000 },
        ],
      },
      96,
    ],
  ])('never leaves out %s', (_, element, least) => {
    expect(litDots(draw(sceneOf(cellWith(element), rect(0, 0, 960_000, 960_000)))).size).toBeGreaterThanOrEqual(least);
  });

  it('stays within one dot of the flat geometry when cells are drawn from their coverages', () => {
    const pose = fc.record({ angle: fc.constantFrom(0, 90, 180, 270, 30), mirror: fc.boolean() });
    const spot = (reach) => fc.tuple(fc.nat(reach), fc.nat(reach));
    const arbitrary = fc.tuple(
      fc.array(spot(300), { minLength: 8, maxLength: 30 }),
      fc.array(fc.tuple(spot(900), pose), { minLength: 3, maxLength: 8 }),
      fc.array(fc.tuple(spot(9000), pose), { minLength: 2, maxLength: 6 }),
      fc.integer({ min: 100, max: 900 }),
    );
    const property = fc.property(arbitrary, ([specks, leaves, groups, pitch]) => {
      const library = new Library();
      const [leaf, group, top] = ['LEAF', 'GROUP', 'TOP'].map((name) => library.addCell(name));
      for (const [x, y] of specks) leaf.add(box(1, x, y, x + 9, y + 30));
      for (const [[x, y], turn] of leaves)
        group.add(place('LEAF', x, y, { ...turn, repetition: grid(3, 2, 410, 370) }));
      for (const [[x, y], turn] of groups) top.add(place('GROUP', x, y, turn));
      const window = rect(-4001, -4001, 96 * pitch - 4001, 96 * pitch - 4001);
      // Every shape is smaller than a dot, so its corners lie in all the dots that it touches.
      const exact = new Set<string>();
      for (const element of flatElements(top)) {
        const points =
          element.kind === 'box'
            ? [element.box.left, element.box.right].flatMap((x) =>
                [element.box.bottom, element.box.top].map((y) => ({ x, y })),
              )
            : element.points;
        for (const { x, y } of points)
          exact.add(`${Math.floor((x + 4001) / pitch)},${95 - Math.floor((y + 4001) / pitch)}`);
      }
      const lit = solidDots(top, window);
      const isInner = (dot) => coordinates(dot).every((value) => value > 0 && value < 95);
      const [nearLit, nearExact] = [within(lit, 1), within(exact, 1)];
      expect([...exact].filter((dot) => isInner(dot) && !nearLit.has(dot))).toEqual([]);
      expect([...lit].filter((dot) => !nearExact.has(dot))).toEqual([]);
    });
    fc.assert(property, { seed: 7, numRuns: 30 });
  });

  it('shows an edit to a cell that was drawn from a cached coverage', () => {
    const library = new Library();
    const [leaf, top] = [library.addCell('LEAF'), library.addCell('TOP')];
    for (let at = 0; at < 200; at++) leaf.add(box(1, 0, 0, 10, 10));
    top.add(place('LEAF', 100, 100));
    const before = solidDots(top);
    const id = leaf.add(box(1, 40, 0, 50, 10));
    expect(solidDots(top)).toContain('14,85');
    leaf.remove(id);
    expect(solidDots(top)).toEqual(before);
  });
});

describe('large hierarchies', () => {
  it.each([2e9, 2e6, 3000, 50])('draws a billion squared members in a window %d units wide', (size) => {
    const library = new Library();
    library.addCell('L').add(box(1, 0, 0, 3000, 2000));
    library.addCell('M').add(place('L', 0, 0, { repetition: grid(32_000, 32_000, 4, 4) }));
    const top = library.addCell('TOP');
    top.add(place('M', 0, 0, { repetition: grid(32_000, 32_000, 60_000, 60_000) }));
    expect(solidDots(top, rect(0, 0, size * 0.9, size * 0.9)).size).toBe(96 * 96);
  });

  it.each([
    [5000, 1],
    [60, 2],
  ])('draws %d levels, each placing the next %d times', (levels, copies) => {
    const library = new Library();
    let below = library.addCell('C0');
    below.add(box(1, 0, 0, 480, 960));
    for (let level = 1; level <= levels; level++) {
      const cell = library.addCell(`C${level}`);
      for (let copy = 0; copy < copies; copy++) cell.add(place(below.name, 0, 0));
      below = cell;
    }
    expect(solidDots(below).size).toBe(48 * 96);
  });

  it('outlines the cells below the depth limit instead of their shapes', () => {
    const library = new Library();
    const leaf = library.addCell('LEAF');
    leaf.add(box(1, 0, 0, 100, 100));
    leaf.add(box(1, 305, 305, 405, 405));
    const top = library.addCell('TOP');
    top.add(place('LEAF', 105, 105));
    const dots = litDots(draw(sceneOf(top, SQUARE, { depth: 0, fill: 'solid' })));
    expect(dots).toContain('50,85');
    expect(dots).not.toContain('15,80');
  });

  it('drafts a new view from the last picture, in tints alone', () => {
    const scene = sceneOf(cellWith(box(1, 480, 480, 960, 960)), SQUARE);
    const panned = { ...scene.viewport, center: { x: 960, y: 480 } };
    const draft = redrawnCoarsely(draw(scene), scene.viewport, panned, scene.look);
    const isTinted = (column, row) => draft.backgrounds[row * 48 + column] !== DEFAULT_COLOR;
    expect([isTinted(5, 5), isTinted(30, 5), isTinted(5, 18), litDots(draft).size]).toEqual([true, false, false, 0]);
  });
});

describe('the look', () => {
  const overBlanket = () => cellWith(box(1, -10, -10, 2000, 2000), box(2, 200, 200, 600, 600));

  it('lets a blanket layer recede behind what lies on it', () => {
    const { backgrounds } = draw(sceneOf(overBlanket(), SQUARE));
    expect(luma(backgrounds[14 * 48 + 20]) - 16).toBeGreaterThan(3 * (luma(backgrounds[2]) - 16));
  });

  it('shows density from afar', () => {
    const cell = cellWith(
      { ...box(1, 0, 0, 2, 2), repetition: grid(160, 320, 3, 3) },
      { ...box(1, 480, 0, 481, 1), repetition: grid(96, 192, 5, 5) },
    );
    const { backgrounds } = draw(sceneOf(cell, SQUARE));
    expect(luma(backgrounds[12 * 48 + 10])).toBeGreaterThan(luma(backgrounds[12 * 48 + 36]) + 10);
  });

  it('keeps a dense picture of 132 by 47 within 30 KB when it is thrifty', () => {
    const random = randomFrom(5);
    const wire = (layer, x, y, length) =>
      layer % 2 ? box(layer, x, y, x + length, y + 25) : box(layer, x, y, x + 25, y + length);
    const cell = cellWith(
      ...Array.from({ length: 5000 }, (_, at) => wire(1 + (at % 8), random(2640), random(1880), 50 + random(400))),
    );
    const bytes = (isThrifty) => {
      const picture = draw(sceneOf(cell, rect(0, 0, 2640, 1880), { width: 264, height: 188, isThrifty }));
      expect(litDots(picture).size).toBeGreaterThan(5000);
      return Buffer.byteLength(
        new Compositor(detectCapabilities({ TERM: 'xterm', COLORTERM: 'truecolor', LANG: 'C.UTF-8' })).update(picture),
      );
    };
    expect([bytes(false) > 45_000, bytes(true) < 30_000]).toEqual([true, true]);
  });

  it('has a character for each layer in ASCII', () => {
    const text = draw(sceneOf(cellWith(box(1, 0, 0, 400, 400), box(2, 500, 500, 900, 900)), SQUARE), 'ascii')
      .lines()
      .join('');
    expect(new Set(text)).toEqual(new Set(' #='));
  });

  it('uses only half blocks in blocks mode', () => {
    expect(
      draw(sceneOf(cellWith(box(1, 100, 110, 600, 630)), SQUARE), 'blocks')
        .lines()
        .join(''),
    ).toMatch(/^[ ▀▄]*▀[ ▀▄]*$/);
  });

  it('darkens a white layer on a light background', () => {
    const picture = draw(
      sceneOf(cellWith(box(1, 0, 0, 960, 960)), SQUARE, { background: LIGHT_BACKGROUND, style: { color: 0xffffff } }),
    );
    expect(luma(picture.foregrounds[0])).toBeLessThan(180);
  });

  it('draws a fill pattern as dots', () => {
    const pattern = Uint32Array.from({ length: 32 }, (_, row) => (row % 8 === 0 ? 0xffffffff : 0));
    const dots = litDots(
      draw(sceneOf(cellWith(box(1, -50, -50, 2000, 2000)), SQUARE, { style: { pattern, stippled: true } })),
    );
    expect(new Set([...dots].map((dot) => coordinates(dot)[1] % 8))).toEqual(new Set([0]));
    expect(dots.size).toBe(96 * 12);
  });

  it('draws an image in bands without seams', () => {
    const scene = sceneOf(cellWith(box(1, 200, -100, 700, 2000)), SQUARE, { width: 960, height: 960 });
    const { data } = finish(drawImage(scene));
    const row = (y) => Buffer.from(data.subarray(y * 2880, (y + 1) * 2880)).toString('hex');
    expect(new Set(Array.from({ length: 960 }, (_, y) => row(y))).size).toBe(1);
    expect(row(0).slice(199 * 6, 200 * 6)).toBe('101010');
    expect(row(0).slice(200 * 6, 201 * 6)).not.toBe('101010');
  });
});
