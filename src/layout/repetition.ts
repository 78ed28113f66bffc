import { type Box, boxAround, boxHoldsPoint, EVERYWHERE, growBox, sweepBox } from '../geometry/box.js';
import { ORIGIN, type Point, roundPoint, scalePoint, subtractPoints } from '../geometry/point.js';
import { type Transform, transformVector } from '../geometry/transform.js';

/** Steps are in the frame of the cell that holds the element. GDSII arrays may have steps that are not whole. */
export interface GridRepetition {
  readonly columns: number;
  readonly rows: number;
  readonly columnStep: Point;
  readonly rowStep: Point;
}

/** Every member's offset; the first is {0,0}. */
export interface ListRepetition {
  readonly offsets: readonly Point[];
}

export type Repetition = GridRepetition | ListRepetition;

export interface Member {
  /** In a grid, row × columns + column. */
  readonly index: number;
  readonly offset: Point;
}

export function memberCount(repetition: Repetition | undefined): number {
  if (!repetition) return 1;
  return 'offsets' in repetition ? repetition.offsets.length : repetition.columns * repetition.rows;
}

function gridOffset({ columnStep, rowStep }: GridRepetition, column: number, row: number): Point {
  return roundPoint({ x: column * columnStep.x + row * rowStep.x, y: column * columnStep.y + row * rowStep.y });
}

export function memberOffset(repetition: Repetition | undefined, index: number): Point {
  if (!repetition) return ORIGIN;
  if ('offsets' in repetition) return repetition.offsets[index];
  return gridOffset(repetition, index % repetition.columns, Math.floor(index / repetition.columns));
}

export function offsetBounds(repetition: Repetition | undefined): Box {
  if (!repetition) return boxAround([ORIGIN]);
  if ('offsets' in repetition) return boxAround(repetition.offsets);
  const [columns, rows] = [repetition.columns - 1, repetition.rows - 1];
  return boxAround([
    ORIGIN,
    gridOffset(repetition, columns, 0),
    gridOffset(repetition, 0, rows),
    gridOffset(repetition, columns, rows),
  ]);
}

/** The offsets by which `box` can be moved so that it touches `window`. */
export function offsetsReaching(box: Box, window: Box): Box {
  return sweepBox(window, { left: -box.right, bottom: -box.top, right: -box.left, top: -box.bottom });
}

/** The first and last n below `count` for which start + n × step lies in the window. */
export function stepsWithin(start: Point, step: Point, count: number, window: Box): [number, number] {
  let [first, last] = [0, count - 1];
  const clip = (from: number, by: number, low: number, high: number): void => {
    if (by === 0) {
      if (from < low || from > high) last = -1;
      return;
    }
    first = Math.max(first, Math.ceil(((by > 0 ? low : high) - from) / by));
    last = Math.min(last, Math.floor(((by > 0 ? high : low) - from) / by));
  };
  clip(start.x, step.x, window.left, window.right);
  clip(start.y, step.y, window.bottom, window.top);
  return [first, last];
}

/** The first and last row that may have an offset in the window. */
export function rowsWithin({ columns, rows, columnStep, rowStep }: GridRepetition, window: Box): [number, number] {
  const rowSpan = boxAround([ORIGIN, scalePoint(columnStep, columns - 1)]);
  return stepsWithin(ORIGIN, rowStep, rows, offsetsReaching(rowSpan, window));
}

/** The members whose offset lies in the window, without visiting the others of a grid. */
export function* members(repetition: Repetition | undefined, window: Box = EVERYWHERE): Generator<Member> {
  if (!repetition || 'offsets' in repetition) {
    for (const [index, offset] of (repetition?.offsets ?? [ORIGIN]).entries()) {
      if (boxHoldsPoint(window, offset)) yield { index, offset };
    }
    return;
  }
  const beforeRounding = growBox(window, 0.5);
  const [firstRow, lastRow] = rowsWithin(repetition, beforeRounding);
  for (let row = firstRow; row <= lastRow; row++) {
    const [first, last] = stepsWithin(
      scalePoint(repetition.rowStep, row),
      repetition.columnStep,
      repetition.columns,
      beforeRounding,
    );
    for (let column = first; column <= last; column++) {
      const offset = gridOffset(repetition, column, row);
      if (boxHoldsPoint(window, offset)) yield { index: row * repetition.columns + column, offset };
    }
  }
}

export function transformRepetition(transform: Transform, repetition: Repetition): Repetition {
  if ('offsets' in repetition) {
    return { offsets: repetition.offsets.map((offset) => roundPoint(transformVector(transform, offset))) };
  }
  // The whole span is what GDSII stores, so that is what must land on the grid.
  const turn = (step: Point, count: number): Point => {
    const span = roundPoint(transformVector(transform, scalePoint(step, count)));
    return { x: span.x / count, y: span.y / count };
  };
  return {
    ...repetition,
    columnStep: turn(repetition.columnStep, repetition.columns),
    rowStep: turn(repetition.rowStep, repetition.rows),
  };
}

/** A part of a repetition: where its first member lies, and how it repeats from there. */
export interface RepetitionPart {
  readonly offset: Point;
  readonly repetition?: Repetition;
}

/** What is left when some members are taken out. A grid stays compact, as smaller grids. */
export function withoutMembers(repetition: Repetition, taken: ReadonlySet<number>): RepetitionPart[] {
  if ('offsets' in repetition) {
    const rest = repetition.offsets.filter((_, index) => !taken.has(index));
    if (rest.length < 2) return rest.map((offset) => ({ offset }));
    return [{ offset: rest[0], repetition: { offsets: rest.map((offset) => subtractPoints(offset, rest[0])) } }];
  }
  const parts: RepetitionPart[] = [];
  const width = repetition.columns;
  let next = 0;
  for (const gap of [...[...taken].sort((a, b) => a - b), memberCount(repetition)]) {
    while (next < gap) {
      const wholeRows = next % width === 0 ? Math.floor((gap - next) / width) : 0;
      const columns = wholeRows ? width : Math.min(gap - next, width - (next % width));
      const rows = wholeRows || 1;
      parts.push({
        offset: memberOffset(repetition, next),
        repetition: columns * rows > 1 ? { ...repetition, columns, rows } : undefined,
      });
      next += columns * rows;
    }
    next = gap + 1;
  }
  return parts;
}
