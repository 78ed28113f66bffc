// Writes point lists and repetitions in the shortest form that reads back with the same points in the same order.
import { ReticleError } from '../../foundation/error.js';
import { type Point, samePoint } from '../../geometry/point.js';
import { MAX_COORDINATE } from '../../layout/element-codec.js';
import type { GridRepetition, Repetition } from '../../layout/repetition.js';
import { MAX_POINTS } from './limits.js';
import { directionOf, type RecordBuffer } from './record-buffer.js';
import { Points, Repeat } from './record-types.js';

/** Whether one list is the other, moved. */
export function sameOutline(a: readonly Point[], b: readonly Point[] | undefined): boolean {
  if (a.length !== b?.length) return false;
  const [dx, dy] = [a[0].x - b[0].x, a[0].y - b[0].y];
  return a.every((point, at) => point.x - b[at].x === dx && point.y - b[at].y === dy);
}

export function sameRepetition(a: Repetition, b: Repetition | undefined): boolean {
  if (!b) return false;
  if ('offsets' in a) return 'offsets' in b && sameOutline(a.offsets, b.offsets);
  if ('offsets' in b || a.columns !== b.columns || a.rows !== b.rows) return false;
  return samePoint(a.columnStep, b.columnStep) && samePoint(a.rowStep, b.rowStep);
}

function pointListType(points: readonly Point[], closed: boolean): Points {
  const edges = closed ? points.length : points.length - 1;
  const verticalFirst = edges > 0 && points[0].y !== points[1].y ? 1 : 0;
  let alternates = !closed || edges % 2 === 0;
  let highest = 0;
  for (let at = 0; at < edges; at++) {
    const [from, to] = [points[at], points[(at + 1) % points.length]];
    const direction = directionOf(to.x - from.x, to.y - from.y);
    if (direction < 0) return isSmooth(points) ? Points.SECOND_DIFFERENCES : Points.ANY;
    highest = Math.max(highest, direction);
    alternates &&= (direction & 1) === ((at + verticalFirst) & 1) && !samePoint(from, to);
  }
  if (highest > 3) return Points.OCTANGULAR;
  if (!alternates) return Points.MANHATTAN;
  return verticalFirst ? Points.VERTICAL_FIRST : Points.HORIZONTAL_FIRST;
}

/** Along a curve each step differs little from the one before. */
function isSmooth(points: readonly Point[]): boolean {
  const bits = (value: number): number => 32 - Math.clz32(Math.abs(value));
  let saved = 0;
  for (let at = 2; at < points.length; at++) {
    const [a, b, c] = [points[at - 2], points[at - 1], points[at]];
    const [bendX, bendY] = [c.x - 2 * b.x + a.x, c.y - 2 * b.y + a.y];
    // Other readers refuse a difference past 32 bits.
    if (Math.max(Math.abs(bendX), Math.abs(bendY)) > MAX_COORDINATE) return false;
    saved += bits(c.x - b.x) + bits(c.y - b.y) - bits(bendX) - bits(bendY);
  }
  return saved > 2 * points.length;
}

export function writePoints(records: RecordBuffer, points: readonly Point[], closed: boolean): void {
  if (points.length > MAX_POINTS)
    throw new ReticleError(`a shape has more points than the limit of ${MAX_POINTS.toLocaleString('en-US')}`);
  const type = pointListType(points, closed);
  const count = points.length - (closed && type <= Points.VERTICAL_FIRST ? 2 : 1);
  records.byte(type);
  records.unsigned(count);
  for (let at = 1, lastX = 0, lastY = 0; at <= count; at++) {
    const x = points[at].x - points[at - 1].x;
    const y = points[at].y - points[at - 1].y;
    if (type <= Points.VERTICAL_FIRST) records.signed(x + y);
    else if (type < Points.ANY) records.directedDelta(x, y, type === Points.MANHATTAN ? 2 : 3);
    else records.anyDelta(x - lastX, y - lastY);
    if (type === Points.SECOND_DIFFERENCES) [lastX, lastY] = [x, y];
  }
}

/** It must have two members or more, and whole steps of some length. */
export function writeRepetition(records: RecordBuffer, repetition: Repetition): void {
  if ('offsets' in repetition) writeOffsets(records, repetition.offsets);
  else writeGrid(records, repetition);
}

function writeGrid(records: RecordBuffer, { columns, rows, columnStep, rowStep }: GridRepetition): void {
  const upright =
    (columns === 1 || (columnStep.y === 0 && columnStep.x >= 0)) && (rows === 1 || (rowStep.x === 0 && rowStep.y >= 0));
  if (columns > 1 && rows > 1) records.byte(upright ? Repeat.MATRIX : Repeat.SKEWED_MATRIX);
  else records.byte(!upright ? Repeat.LINE : columns > 1 ? Repeat.ROW : Repeat.COLUMN);
  if (columns > 1) records.unsigned(columns - 2);
  if (rows > 1) records.unsigned(rows - 2);
  const writeStep = ({ x, y }: Point): void => (upright ? records.unsigned(x + y) : records.anyDelta(x, y));
  if (columns > 1) writeStep(columnStep);
  if (rows > 1) writeStep(rowStep);
}

function commonDivisor(a: number, b: number): number {
  for (let rest = a; b !== 0; a = b, b = rest) rest = a % b;
  return a;
}

function writeOffsets(records: RecordBuffer, offsets: readonly Point[]): void {
  let [grid, eastward, northward] = [0, true, true];
  for (let at = 1; at < offsets.length; at++) {
    const { x, y } = offsets[at];
    eastward &&= y === 0 && x >= offsets[at - 1].x;
    northward &&= x === 0 && y >= offsets[at - 1].y;
    if (grid !== 1) grid = commonDivisor(Math.abs(y), commonDivisor(Math.abs(x), grid));
  }
  if (offsets.length < 3) grid = 1;
  const type = eastward ? Repeat.X_LIST : northward ? Repeat.Y_LIST : Repeat.LIST;
  records.byte(grid > 1 ? type + 1 : type);
  records.unsigned(offsets.length - 2);
  if (grid > 1) records.unsigned(grid);
  for (let at = 1; at < offsets.length; at++) {
    const x = (offsets[at].x - offsets[at - 1].x) / grid;
    const y = (offsets[at].y - offsets[at - 1].y) / grid;
    if (type === Repeat.LIST) records.anyDelta(x, y);
    else records.unsigned(x + y);
  }
}
