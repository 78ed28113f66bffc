import { scalePoint } from '../geometry/point.js';
import { type Transform, transformVector } from '../geometry/transform.js';
import type { ElementTable } from '../layout/element-table.js';
import { type GridRepetition, rowsWithin, stepsWithin } from '../layout/repetition.js';
import type { Raster } from './raster.js';

/** Members closer than this, in dots, are drawn as fewer and heavier ones. */
const CLOSEST = 0.5;
/** Members that lie over each other so often that drawing all would fill this many dots are thinned as well. */
const DOT_BUDGET = 2e7;
/** Each further pile on a raster gets less of that budget, down to one part in so many. */
const MOST_SHARES = 32;
/** Members that would fill the raster more often than this are a pile. */
const PILE_HEIGHT = 16;
const ALWAYS_DRAWN = 400;
const MOST_DRAWN = 4e6;
/** A grid this small is simply walked. */
const SMALL_GRID = 32;

/** The members of a repeated element that reach a raster, as offsets in dots. Their number follows the raster's size. */
export class VisibleMembers {
  count = 0;
  offsets = new Float64Array(256);
  /** How many members each one stands for. */
  weight = 1;
  private left = 0;
  private bottom = 0;
  private right = 0;
  private top = 0;

  /** `box` is the first member's, in dots: lowest x and y, highest x and y. An element that is not repeated is its only member. */
  collect(table: ElementTable, index: number, turn: Transform, raster: Raster, box: Float64Array): void {
    this.count = 0;
    this.weight = 1;
    this.left = -box[2];
    this.bottom = -box[3];
    this.right = raster.width - box[0];
    this.top = raster.height - box[1];
    if (table.repetitionAt[index] === 0) return this.offer(0, 0);
    if (table.hasOffsetList(index)) return this.collectList(table.data, table.repetitionAt[index], turn);
    const grid = table.repetition(index) as GridRepetition;
    const inDots = {
      columns: grid.columns,
      rows: grid.rows,
      columnStep: transformVector(turn, grid.columnStep),
      rowStep: transformVector(turn, grid.rowStep),
    };
    if (grid.columns * grid.rows <= SMALL_GRID) return this.collectGrid(inDots, 0, grid.rows - 1, false);
    const memberDots = Math.min(raster.width, box[2] - box[0] + 1) * Math.min(raster.height, box[3] - box[1] + 1);
    let drawn = this.thinned(inDots, 1);
    const budget = DOT_BUDGET / Math.min(MOST_SHARES, 1 + raster.piles);
    const most = Math.min(MOST_DRAWN, Math.max(ALWAYS_DRAWN, budget / memberDots));
    if (this.countInView(drawn) * memberDots > Math.min(budget, PILE_HEIGHT * raster.width * raster.height))
      raster.piles++;
    for (let factor = 2; this.countInView(drawn) > most; factor *= 2) drawn = this.thinned(inDots, factor);
    this.weight = (grid.columns * grid.rows) / (drawn.columns * drawn.rows);
    const [firstRow, lastRow] = rowsWithin(drawn, this.window());
    this.collectGrid(drawn, firstRow, lastRow, true);
  }

  private window(): { left: number; bottom: number; right: number; top: number } {
    return { left: this.left, bottom: this.bottom, right: this.right, top: this.top };
  }

  /** The same span with fewer members, evenly spaced. */
  private thinned({ columns, rows, columnStep, rowStep }: GridRepetition, factor: number): GridRepetition {
    const side = (count: number, step: { x: number; y: number }): number => {
      const needed = Math.ceil(((count - 1) * Math.max(Math.abs(step.x), Math.abs(step.y))) / CLOSEST) + 1;
      return Math.min(count, Math.max(2, Math.ceil(Math.min(count, needed) / factor)));
    };
    const [fewerColumns, fewerRows] = [side(columns, columnStep), side(rows, rowStep)];
    return {
      columns: fewerColumns,
      rows: fewerRows,
      columnStep: scalePoint(columnStep, (columns - 1) / (fewerColumns - 1) || 1),
      rowStep: scalePoint(rowStep, (rows - 1) / (fewerRows - 1) || 1),
    };
  }

  /** Judged by the middle row. */
  private countInView(grid: GridRepetition): number {
    const [firstRow, lastRow] = rowsWithin(grid, this.window());
    const [first, last] = stepsWithin(
      scalePoint(grid.rowStep, (firstRow + lastRow) / 2),
      grid.columnStep,
      grid.columns,
      this.window(),
    );
    return Math.max(0, lastRow - firstRow + 1) * Math.max(1, last - first + 1);
  }

  private collectGrid(
    { columns, columnStep, rowStep }: GridRepetition,
    firstRow: number,
    lastRow: number,
    clips: boolean,
  ): void {
    for (let row = firstRow; row <= lastRow; row++) {
      let first = 0;
      let last = columns - 1;
      if (clips) [first, last] = stepsWithin(scalePoint(rowStep, row), columnStep, columns, this.window());
      for (let column = first; column <= last; column++)
        this.offer(row * rowStep.x + column * columnStep.x, row * rowStep.y + column * columnStep.y);
    }
  }

  private collectList(data: Int32Array, start: number, { xx, xy, yx, yy }: Transform): void {
    for (let at = start + 1, end = start + data[start] * 2; at < end; at += 2)
      this.offer(xx * data[at] + xy * data[at + 1], yx * data[at] + yy * data[at + 1]);
  }

  private offer(x: number, y: number): void {
    if (x < this.left || x > this.right || y < this.bottom || y > this.top) return;
    if (this.count * 2 === this.offsets.length) {
      const offsets = new Float64Array(this.count * 4);
      offsets.set(this.offsets);
      this.offsets = offsets;
    }
    this.offsets[this.count * 2] = x;
    this.offsets[this.count * 2 + 1] = y;
    this.count++;
  }
}
