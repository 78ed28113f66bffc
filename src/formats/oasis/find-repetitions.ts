import { type Point, samePoint, subtractPoints } from '../../geometry/point.js';
import type { RepetitionPart } from '../../layout/repetition.js';

/** A shorter run costs more as a record of its own than as entries of a list, which deflate packs well. */
const LEAST_GRID_MEMBERS = 24;
const LEAST_RUN = 3;

type Axis = 'x' | 'y';

/** Points at even distances along one axis. */
interface Run extends Point {
  readonly count: number;
  readonly step: number;
}

const byRow = (a: Point, b: Point): number => a.y - b.y || a.x - b.x;
const byColumn = (a: Point, b: Point): number => a.x - b.x || a.y - b.y;

/** Sorts the points and cuts them into the longest runs; what is in no run of `least` becomes a run of one. */
function runsAlong(axis: Axis, points: Point[], least: number): Run[] {
  const across = axis === 'x' ? 'y' : 'x';
  points.sort(axis === 'x' ? byRow : byColumn);
  const runs: Run[] = [];
  for (let at = 0; at < points.length;) {
    const first = points[at];
    const step = at + 1 < points.length ? points[at + 1][axis] - first[axis] : 0;
    let count = 1;
    while (step > 0 && at + count < points.length) {
      const next = points[at + count];
      if (next[across] !== first[across] || next[axis] !== first[axis] + count * step) break;
      count++;
    }
    if (count < least) count = 1;
    runs.push({ x: first.x, y: first.y, count, step: count > 1 ? step : 0 });
    at += count;
  }
  return runs;
}

/** Covers the positions with grids where they are regular, and the rest with lists. Reorders `positions`. */
export function findRepetitions(positions: Point[]): RepetitionPart[] {
  if (positions.length === 1) return [{ offset: positions[0] }];
  const rowsByForm = new Map<number, Run[]>();
  for (const row of runsAlong('x', positions, Math.min(LEAST_RUN, positions.length))) {
    const form = row.step * (positions.length + 1) + row.count;
    const alike = rowsByForm.get(form);
    if (alike) alike.push(row);
    else rowsByForm.set(form, [row]);
  }
  const parts: RepetitionPart[] = [];
  const rest: Point[] = [];
  for (const alike of rowsByForm.values()) {
    const { count: columns, step: across } = alike[0];
    for (const { x, y, count: rows, step: up } of runsAlong('y', alike, 2)) {
      if (columns * rows >= Math.min(LEAST_GRID_MEMBERS, positions.length)) {
        const repetition = { columns, rows, columnStep: { x: across, y: 0 }, rowStep: { x: 0, y: up } };
        parts.push({ offset: { x, y }, repetition });
        continue;
      }
      for (let row = 0; row < rows; row++)
        for (let column = 0; column < columns; column++) rest.push({ x: x + column * across, y: y + row * up });
    }
  }
  return [...parts, ...listsOf(rest)];
}

/** One list, and a further one for each copy that lies on another, since readers would drop it from the same. */
function listsOf(positions: Point[]): RepetitionPart[] {
  const lists: Point[][] = [];
  let depth = 0;
  positions.sort(byRow).forEach((point, at) => {
    depth = at > 0 && samePoint(point, positions[at - 1]) ? depth + 1 : 0;
    (lists[depth] ??= []).push(point);
  });
  return lists.map((list) => {
    const [offset] = list;
    return list.length === 1
      ? { offset }
      : { offset, repetition: { offsets: list.map((at) => subtractPoints(at, offset)) } };
  });
}
