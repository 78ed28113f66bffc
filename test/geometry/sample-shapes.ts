import fc from 'fast-check';
import { boxCorners } from '../../src/geometry/box.js';
import type { Point } from '../../src/geometry/point.js';
import { area, crossesItself, type Polygon, signedArea } from '../../src/geometry/polygon.js';

/** Points from x, y, x, y, ... */
export function points(...coordinates: number[]): Point[] {
  return coordinates.flatMap((x, at) => (at % 2 === 0 ? { x, y: coordinates[at + 1] } : []));
}

export const rectangle = (left: number, bottom: number, right: number, top: number): Point[] =>
  boxCorners({ left, bottom, right, top });

export function circle(radius: number, count: number, phase = 0): Point[] {
  return Array.from({ length: count }, (_, at) => {
    const angle = phase + (2 * Math.PI * at) / count;
    return { x: Math.round(radius * Math.cos(angle)), y: Math.round(radius * Math.sin(angle)) };
  });
}

export const totalArea = (polygons: readonly Polygon[]): number => polygons.reduce((sum, p) => sum + area(p), 0);

export function isValidResult(polygon: Polygon): boolean {
  const onGrid = polygon.every(({ x, y }) => Number.isInteger(x) && Number.isInteger(y));
  return onGrid && polygon.length <= 8000 && signedArea(polygon) > 0 && !crossesItself(polygon);
}

/** Rectangles that wind either way, within 0 to 30. */
export const someRectangles = fc.array(
  fc.tuple(fc.nat(20), fc.nat(20), fc.nat(9), fc.nat(9), fc.boolean()).map(([x, y, width, height, reversed]) => {
    const corners = rectangle(x, y, x + width + 1, y + height + 1);
    return reversed ? corners.reverse() : corners;
  }),
  { maxLength: 20, size: 'max' },
);

/** Polygons of any slant, which may cross themselves. */
export const somePolygons = (extent: number): fc.Arbitrary<Point[][]> =>
  fc.array(fc.array(fc.record({ x: fc.nat(extent), y: fc.nat(extent) }), { minLength: 3, maxLength: 6 }), {
    maxLength: 5,
  });
