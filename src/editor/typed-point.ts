import { ReticleError } from '../foundation/error.js';
import { addPoints, ORIGIN, type Point } from '../geometry/point.js';
import { poseTransform, transformPoint } from '../geometry/transform.js';
import type { Units } from './units.js';

const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const LENGTH = String.raw`(${NUMBER})\s*(nm|um|µm|μm|mm)?`;
const ONE_LENGTH = new RegExp(`^${LENGTH}$`, 'i');
const PAIR = new RegExp(String.raw`^${LENGTH}(?:\s*,\s*|\s+)${LENGTH}$`, 'i');
const POLAR = new RegExp(String.raw`^${LENGTH}\s*<\s*(${NUMBER})$`, 'i');

export const STARTS_POINT = /^[\d\-.@{(]$/;

function microns(number: string, unit = 'um'): number {
  return Number(number) * ({ nm: 0.001, mm: 1000 }[unit.toLowerCase()] ?? 1);
}

/** In micrometres, from text such as "1.5" or "200 nm". */
export function parseLength(text: string): number {
  const parts = ONE_LENGTH.exec(text.trim());
  if (!parts) throw new ReticleError(`"${text}" is not a length; type a number, with nm, um or mm if you like`);
  return microns(parts[1], parts[2]);
}

export function parseNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new ReticleError(`"${text}" is not a number`);
  return Number(text);
}

/** In database units, from `x,y`, `x y`, `{x,y}`, `@dx,dy` or `@length<angle`. `last` is what `@` counts from. */
export function parsePoint(text: string, units: Units, last: Point): Point {
  const relative = text.trim().startsWith('@');
  const body = text
    .trim()
    .replace(/^@?\s*[{(]?\s*/, '')
    .replace(/\s*[})]$/, '');
  const pair = PAIR.exec(body);
  const polar = POLAR.exec(body);
  let point: Point;
  if (pair) point = { x: microns(pair[1], pair[2]), y: microns(pair[3], pair[4]) };
  else if (polar)
    point = transformPoint(poseTransform({ origin: ORIGIN, angle: Number(polar[3]) }), {
      x: microns(polar[1], polar[2]),
      y: 0,
    });
  else throw new ReticleError(`"${text}" is not a point; type x,y or @dx,dy or @length<angle`);
  const result = relative ? addPoints(last, units.point(point)) : units.point(point);
  if (!(Math.max(Math.abs(result.x), Math.abs(result.y)) < 2 ** 53))
    throw new ReticleError(`"${text}" is too far away`);
  return result;
}

/** Points separated by spaces, each `x,y`. */
export function parsePoints(text: string, units: Units): Point[] {
  const points: Point[] = [];
  for (const word of text
    .trim()
    .replace(/\s*,\s*/g, ',')
    .split(/[\s;]+/))
    points.push(parsePoint(word, units, points.at(-1) ?? ORIGIN));
  return points;
}
