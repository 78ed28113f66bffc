import { describe, expect, it } from 'vitest';
import { finish } from '../../src/foundation/task.js';
import { Library } from '../../src/layout/library.js';
import { Grid } from '../../src/render/grid.js';
import { findLabels } from '../../src/render/labels.js';
import { placeLabels, writeText } from '../../src/render/lettering.js';
import { Overlay } from '../../src/render/overlay.js';
import { box, grid, L, litDots, place, rect, sceneOf } from './scenes.js';

const SQUARE = rect(0, 0, 960, 960);
const text = (string, x, y) => ({ kind: 'text', layer: L(1), text: string, origin: { x, y } });

function shown(cell, window = SQUARE, options = {}) {
  const scene = sceneOf(cell, window, options);
  const { labels } = finish(findLabels(scene, scene.viewport.unitsPerDot));
  return placeLabels(labels, scene.viewport, 48, 24, scene.look, false).map((label) => [
    label.text,
    label.column,
    label.row,
  ]);
}

describe('labels', () => {
  it('stand centred on their origin, and the later of two that collide is left out', () => {
    const top = new Library().addCell('TOP');
    for (const element of [text('clock', 485, 485), text('other', 500, 485), text('data', 485, 100)]) top.add(element);
    expect(shown(top)).toEqual([
      ['clock', 22, 11],
      ['data', 22, 21],
    ]);
  });

  it('spell out control characters', () => {
    const top = new Library().addCell('TOP');
    top.add(text('\x1b[31m\n', 485, 485));
    expect(shown(top)[0][0]).toBe('\\x1b[31m\\x0a');
  });

  it('come from a placed cell only once it is large on screen', () => {
    const library = new Library();
    const leaf = library.addCell('LEAF');
    leaf.add(box(1, 0, 0, 100, 100));
    leaf.add(text('A', 50, 50));
    const top = library.addCell('TOP');
    top.add(place('LEAF', 0, 0, { repetition: grid(30_000, 30_000, 200, 200) }));
    expect(shown(top)).toEqual([]);
    expect(shown(top, rect(0, 0, 150, 150)).map(([string]) => string)).toEqual(['A']);
    expect(shown(top, rect(0, 0, 150, 150), { depth: 0 }).map(([string]) => string)).toEqual(['LEAF']);
  });

  it('name a missing cell', () => {
    const top = new Library().addCell('TOP');
    top.insert(place('GONE', 485, 485));
    expect(shown(top)[0][0]).toBe('GONE (missing)');
  });

  it('never leave half of a wide character', () => {
    const line = new Grid(6, 1);
    writeText(line, 0, 0, '層層層', 0);
    writeText(line, 1, 0, 'ab', 0);
    expect(line.lines()).toEqual([' ab 層']);
  });
});

describe('overlays', () => {
  const overlaid = (drawOn) => {
    const { viewport, look } = sceneOf(new Library().addCell('TOP'), SQUARE);
    const picture = new Grid(48, 24);
    drawOn(new Overlay(picture, viewport, 'braille', look));
    return litDots(picture);
  };
  const far = [
    { x: -2e9, y: 485 },
    { x: 2e9, y: 485 },
  ];

  it('clip a line that is far longer than the screen', () => {
    expect(overlaid((overlay) => overlay.line(far, false, { color: 0xffffff })).size).toBe(96);
  });

  it('dash a line by its pattern and scale', () => {
    const dots = overlaid((overlay) =>
      overlay.line(
        [
          { x: 5, y: 485 },
          { x: 325, y: 485 },
        ],
        false,
        { color: 0xffffff, dashes: 0x5555, scale: 8 },
      ),
    );
    expect([0, 7, 8, 15, 16].map((x) => dots.has(`${x},47`))).toEqual([true, true, false, false, true]);
  });

  it('hide a grid that is too dense', () => {
    expect(overlaid((overlay) => overlay.gridPoints(120, 0x808080)).size).toBe(8 * 7);
    expect(overlaid((overlay) => overlay.gridPoints(30, 0x808080)).size).toBe(0);
  });
});
