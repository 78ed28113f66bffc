// Random layouts for round trips, and a form of a layout in which equal ones compare equal.
import fc from 'fast-check';
import { boxAround } from '../../src/geometry/box.js';
import { addPoints, type Point } from '../../src/geometry/point.js';
import { normalAngle } from '../../src/geometry/transform.js';
import { type Element, repeatedFrom } from '../../src/layout/element.js';
import { Library } from '../../src/layout/library.js';
import { members, type Repetition } from '../../src/layout/repetition.js';

/** Each is on unless turned off, for a format that cannot hold it. */
export interface Features {
  readonly properties?: boolean;
  readonly nodes?: boolean;
  readonly magnifiedPlacements?: boolean;
  /** Turned, mirrored and sized labels. */
  readonly textPoses?: boolean;
  readonly roundEnds?: boolean;
  readonly customEnds?: boolean;
  readonly oddWidths?: boolean;
  /** Spaces, quotes and non-ASCII characters in cell names and labels. */
  readonly oddStrings?: boolean;
}

/** Plain data, so that fast-check can print and shrink it. A cell places only earlier cells. */
export interface LayoutSpec {
  readonly dbu: number;
  readonly cells: readonly { readonly name: string; readonly elements: readonly Element[] }[];
}

const pointWithin = (reach: number): fc.Arbitrary<Point> => {
  const coordinate = fc.integer({ min: -reach, max: reach });
  return fc.tuple(coordinate, coordinate).map(([x, y]) => ({ x, y }));
};
const point = pointWithin(5000);
const distinct = (minLength: number): fc.Arbitrary<Point[]> =>
  fc.uniqueArray(point, { minLength, maxLength: 7, selector: ({ x, y }) => `${x},${y}` });
const step = pointWithin(900).filter(({ x, y }) => x !== 0 || y !== 0);
const side = fc.integer({ min: 1, max: 3 });
const layer = fc.record({ layer: fc.constantFrom(0, 1, 8, 40_000), datatype: fc.constantFrom(0, 2) });

const repetition: fc.Arbitrary<Repetition> = fc.oneof(
  fc.record({ columns: side, rows: side, columnStep: step, rowStep: step }),
  fc.record({
    columns: side,
    rows: side,
    columnStep: fc.constant({ x: 70, y: 0 }),
    rowStep: fc.constant({ x: 0, y: 90 }),
  }),
  fc.array(step, { minLength: 1, maxLength: 3 }).map((offsets) => ({ offsets: [{ x: 0, y: 0 }, ...offsets] })),
);

const staircase = fc
  .tuple(point, fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1, maxLength: 5 }))
  .map(([start, lengths]) =>
    lengths.reduce(
      (points, length, at) => [...points, addPoints(points[at], at % 2 ? { x: 0, y: length } : { x: length, y: 0 })],
      [start],
    ),
  );

export function randomLayout(features: Features = {}): fc.Arbitrary<LayoutSpec> {
  const on = (feature: keyof Features): boolean => features[feature] ?? true;
  const when = <T>(feature: keyof Features, ...values: T[]): T[] => (on(feature) ? values : []);
  const string = fc.string({
    unit: fc.constantFrom(...'ACZaz019_$[', ...when('oddStrings', ...' ;"\'\\(é層')),
    minLength: 1,
    maxLength: 6,
  });
  const pose = (magnified: boolean) => ({
    angle: fc.constantFrom(0, 0, 90, 180, 270, 45, 30, 359.5),
    mirror: fc.boolean(),
    magnification: magnified ? fc.constantFrom(1, 1, 2, 0.5, 1.25) : fc.constant(1),
  });
  const extension = fc.integer({ min: -5, max: 60 });
  const shapes: fc.Arbitrary<Element>[] = [
    fc.record({ kind: fc.constant('box'), layer, box: distinct(2).map(boxAround) }),
    fc.record({ kind: fc.constant('polygon'), layer, points: distinct(3) }),
    fc.record({
      kind: fc.constant('path'),
      layer,
      points: fc.oneof(distinct(2), staircase),
      width: fc.nat(100).map((width) => (on('oddWidths') ? width : width * 2)),
      ends: fc.oneof(
        fc.constantFrom('flush' as const, 'square' as const, ...when('roundEnds', 'round' as const)),
        ...when('customEnds', fc.record({ begin: extension, end: extension })),
      ),
    }),
    fc.record({ kind: fc.constant('text'), layer, text: string, origin: point, ...(on('textPoses') && pose(true)) }),
    ...when('nodes', fc.record({ kind: fc.constant('node'), layer, points: distinct(1) })),
  ];
  const properties = fc.array(fc.record({ attribute: fc.integer({ min: 1, max: 126 }), value: string }), {
    minLength: 1,
    maxLength: 2,
  });
  const rarely = <T>(value: fc.Arbitrary<T>) => fc.option(value, { freq: 2, nil: undefined });
  const element = (earlier: string[]): fc.Arbitrary<Element> => {
    const placement = fc.record({
      kind: fc.constant('placement'),
      cell: fc.nat().map((at) => earlier[at % earlier.length]),
      origin: point,
      ...pose(on('magnifiedPlacements')),
    });
    return fc
      .tuple(
        fc.oneof(...shapes, ...(earlier.length ? [placement, placement] : [])),
        rarely(repetition),
        rarely(properties),
      )
      .map(([plain, repetition, properties]) => ({
        ...plain,
        ...(repetition && { repetition }),
        ...(properties && on('properties') && { properties }),
      }));
  };
  return fc.record({
    dbu: fc.constantFrom(0.001, 0.001, 0.00025, 0.005, 0.01),
    cells: fc
      .uniqueArray(string, { minLength: 1, maxLength: 4 })
      .chain((names) =>
        fc.tuple(
          ...names.map((name, at) =>
            fc.record({ name: fc.constant(name), elements: fc.array(element(names.slice(0, at)), { maxLength: 6 }) }),
          ),
        ),
      ),
  });
}

export function buildLibrary({ dbu, cells }: LayoutSpec): Library {
  const library = new Library({ dbu });
  for (const { name, elements } of cells) {
    const cell = library.addCell(name);
    for (const element of elements) cell.add(element);
  }
  return library;
}

/** The same text for elements that mean the same, whichever defaults they spell out. */
export function elementText(element: Element): string {
  const tidy = (value: number): number => Number(value.toFixed(7));
  const pose = 'origin' in element && {
    angle: tidy(normalAngle(element.angle ?? 0)),
    mirror: element.mirror ?? false,
    magnification: tidy(element.magnification ?? 1),
  };
  return JSON.stringify({ ...element, ...pose }, (_, value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

/** The unit and each cell's elements, sorted, with repetitions spelled out. `adapt` may even out what a format alters. */
export function layoutContent(
  library: Library,
  adapt = (element: Element): Element => element,
): { dbu: number; cells: Record<string, string[]> } {
  const singles = (element: Element): string[] =>
    [...members(element.repetition)].map(({ offset }) => elementText(adapt(repeatedFrom(element, offset))));
  return {
    dbu: library.dbu,
    cells: Object.fromEntries(library.cells().map((cell) => [cell.name, [...cell.elements()].flatMap(singles).sort()])),
  };
}
