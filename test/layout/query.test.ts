import fc from 'fast-check';
import { expect, it } from 'vitest';
import { boxAround, boxesTouch, boxHoldsBox, boxHoldsPoint, growBox } from '../../src/geometry/box.js';
import { compose, IDENTITY, poseTransform, type Transform } from '../../src/geometry/transform.js';
import type { Cell } from '../../src/layout/cell.js';
import { type Element, elementPoints, isShape, repeatedFrom, transformElement } from '../../src/layout/element.js';
import { Library } from '../../src/layout/library.js';
import { elementBounds, flatElements, hitPath, query } from '../../src/layout/query.js';
import { members } from '../../src/layout/repetition.js';
import { buildLibrary, elementText, type LayoutSpec, randomLayout } from '../formats/random-layout.js';
import { box, grid, layer, place } from './elements.js';

function bruteForce(cell: Cell, transform: Transform = IDENTITY): Element[] {
  return [...cell.elements()]
    .flatMap((element) => [...members(element.repetition)].map(({ offset }) => repeatedFrom(element, offset)))
    .flatMap((element) =>
      element.kind === 'placement'
        ? bruteForce(cell.library.requireCell(element.cell), compose(transform, poseTransform(element)))
        : [transformElement(transform, element)],
    );
}

const layouts = randomLayout({ nodes: false, properties: false });
const lastCell = (spec: LayoutSpec): Cell => buildLibrary(spec).cells()[spec.cells.length - 1];
const coordinate = fc.noBias(fc.integer({ min: -8000, max: 8000 }));
const windows = fc.array(fc.record({ x: coordinate, y: coordinate }), { minLength: 2, maxLength: 2 }).map(boxAround);

it('finds exactly what touches a window through upright placements', () => {
  const upright = (spec: LayoutSpec): LayoutSpec => ({
    ...spec,
    cells: spec.cells.map(({ name, elements }) => ({
      name,
      elements: elements.map((each) =>
        each.kind === 'placement'
          ? { ...each, magnification: 1, angle: Math.round((each.angle ?? 0) / 90) * 90 }
          : each,
      ),
    })),
  });
  const property = fc.property(layouts.map(upright), windows, (spec, window) => {
    const top = lastCell(spec);
    const expected = bruteForce(top).filter((element) => boxesTouch(elementBounds(top.library, element), window));
    expect([...flatElements(top, { window })].map(elementText)).toEqual(expected.map(elementText));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

it('misses nothing at any angle and size, and agrees with the counts and the box', () => {
  const property = fc.property(layouts, windows, (spec, window) => {
    const top = lastCell(spec);
    const all = bruteForce(top);
    const found = new Set([...flatElements(top, { window })].map(elementText));
    const inside = all.filter(
      (element) =>
        element.kind !== 'path' && elementPoints(element).some((point) => boxHoldsPoint(growBox(window, -1), point)),
    );
    expect(inside.map(elementText).filter((text) => !found.has(text))).toEqual([]);
    expect([...flatElements(top)].map(elementText)).toEqual(all.map(elementText));
    expect(top.layers().reduce((sum, { shapes }) => sum + shapes, 0)).toBe(all.filter(isShape).length);
    const points = all.flatMap((element) => (element.kind === 'path' ? [] : elementPoints(element)));
    if (points.length > 0) expect(boxHoldsBox(growBox(top.bounds()!, 1), boxAround(points))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

function arrayOfLeaves(): Cell {
  const library = new Library();
  library.addCell('leaf').add(box(1, 2, 4, 3));
  const top = library.addCell('top');
  top.add(place('leaf', 10, 0, { mirror: true, angle: 90, repetition: grid(2, 2, [100, 10], [-20, 50]) }));
  top.add({ kind: 'text', layer: { layer: 2, datatype: 0 }, text: 'x', origin: { x: 0, y: 0 } });
  return top;
}

it("flattens a mirrored, turned and skewed array with its steps in the parent's frame", () => {
  expect([...flatElements(arrayOfLeaves(), { layers: (each) => each.layer === layer.layer })]).toEqual([
    box(12, 1, 13, 4),
    box(112, 11, 113, 14),
    box(-8, 51, -7, 54),
    box(92, 61, 93, 64),
  ]);
});

it('stops at a depth, reports placements on request, and gives the way to a hit', () => {
  const top = arrayOfLeaves();
  const window = { left: 90, bottom: 60, right: 95, top: 65 };
  expect([...flatElements(top, { depth: 0 })]).toMatchObject([{ kind: 'text' }]);
  expect([...query(top, { window, depth: 0, placements: true })]).toMatchObject([
    { member: 3, element: { origin: { x: 90, y: 60 } } },
  ]);
  expect([...query(top, { window })].map(hitPath)).toMatchObject([[{ id: 0, member: 3 }]]);
});
