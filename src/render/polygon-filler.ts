import { traceLine } from './line.js';
import { EDGE, MOST_WEIGHT, OUTLINED_SIZE, type Raster, TOUCHED, WHOLE_DOT } from './raster.js';

/** Less than this is rounding noise, such as the two sides of a cut line leave. */
const NOISE = 1e-9;

/**
 * Adds a polygon's exact area to each dot. Every edge leaves, in each row, the change in coverage that it causes; a
 * running sum along the row then gives the coverage.
 */
export class PolygonFiller {
  private xy = new Float64Array(256);
  private count = 0;
  private changes = new Float64Array(0);
  /** Per row, the first and last column that an edge reached. */
  private firsts = new Int32Array(0);
  private lasts = new Int32Array(0);
  private columns = 0;
  private rows = 0;

  begin(points: number): void {
    if (this.xy.length < points * 2) this.xy = new Float64Array(points * 4);
    this.count = 0;
  }

  /** In dots. */
  add(x: number, y: number): void {
    this.xy[this.count++] = x;
    this.xy[this.count++] = y;
  }

  /** The box is the polygon's, in dots. */
  fill(raster: Raster, plane: number, x0: number, y0: number, x1: number, y1: number, weight: number): void {
    const left = Math.max(0, Math.floor(x0) - 1);
    const top = Math.max(0, Math.floor(y0) - 1);
    this.columns = Math.min(raster.width, Math.ceil(x1) + 1) - left;
    this.rows = Math.min(raster.height, Math.ceil(y1) + 1) - top;
    if (this.columns <= 0 || this.rows <= 0) return;
    this.prepare();
    const { xy, count } = this;
    for (let at = 0, before = count - 2; at < count; before = at, at += 2)
      this.addEdge(xy[before] - left, xy[before + 1] - top, xy[at] - left, xy[at + 1] - top);
    const corner = plane + top * raster.width + left;
    const covers = this.sumRows(raster, corner, weight);
    if (covers && raster.outlines && Math.min(x1 - x0, y1 - y0) >= OUTLINED_SIZE) this.markOutline(raster, corner);
    this.clear();
    if (!covers && this.enclosesNothing()) this.stroke(raster, plane);
  }

  /** Draws the outline alone, one dot wide. */
  stroke(raster: Raster, plane: number): void {
    const { xy, count } = this;
    const mark = (x: number, y: number): void => raster.addHairlineDot(plane, x, y);
    for (let at = 0, before = count - 2; at < count; before = at, at += 2)
      traceLine(xy[before], xy[before + 1], xy[at], xy[at + 1], raster.width, raster.height, mark);
  }

  private enclosesNothing(): boolean {
    const { xy, count } = this;
    let twiceArea = 0;
    for (let at = 4; at < count; at += 2)
      twiceArea += (xy[at - 2] - xy[0]) * (xy[at + 1] - xy[1]) - (xy[at] - xy[0]) * (xy[at - 1] - xy[1]);
    return Math.abs(twiceArea) < 1e-4;
  }

  private prepare(): void {
    const size = (this.columns + 2) * this.rows;
    if (this.changes.length < size) this.changes = new Float64Array(size * 2);
    if (this.firsts.length < this.rows)
      [this.firsts, this.lasts] = [new Int32Array(this.rows * 2), new Int32Array(this.rows * 2)];
    for (let row = 0; row < this.rows; row++) {
      this.firsts[row] = this.columns;
      this.lasts[row] = -1;
    }
  }

  private addEdge(xa: number, ya: number, xb: number, yb: number): void {
    const top = Math.max(0, Math.min(ya, yb));
    const bottom = Math.min(this.rows, Math.max(ya, yb));
    if (top >= bottom) return;
    const sign = ya < yb ? 1 : -1;
    const slope = (xb - xa) / (yb - ya);
    for (let row = top | 0; row < bottom; row++) {
      const from = Math.max(top, row);
      const to = Math.min(bottom, row + 1);
      const xFrom = xa + (from - ya) * slope;
      const xTo = xa + (to - ya) * slope;
      this.addPiece(row, Math.min(xFrom, xTo), Math.max(xFrom, xTo), (to - from) * sign);
    }
  }

  /** The part of an edge within one row: it spans `low` to `high` and changes the coverage by `rise`. */
  private addPiece(row: number, low: number, high: number, rise: number): void {
    const { changes, columns } = this;
    const start = row * (columns + 2);
    const from = Math.min(columns, Math.max(0, low));
    const to = Math.min(columns, Math.max(0, high));
    const first = from | 0;
    const last = to | 0;
    if (first < this.firsts[row]) this.firsts[row] = first;
    if (last + 1 > this.lasts[row]) this.lasts[row] = last + 1;
    if (to - from < 1e-7) {
      changes[start + first] += rise * (first + 1 - from);
      changes[start + first + 1] += rise * (from - first);
      return;
    }
    const risePerDot = rise / (high - low);
    if (low < 0) changes[start] -= low * risePerDot;
    for (let column = first; column <= last; column++) {
      const a = Math.max(from, column);
      const b = Math.min(to, column + 1);
      const part = (b - a) * risePerDot;
      const middle = (a + b) / 2 - column;
      changes[start + column] += part * (1 - middle);
      changes[start + column + 1] += part * middle;
    }
  }

  /** Leaves each dot's coverage in `changes`. Returns whether any dot is covered. */
  private sumRows({ words, width }: Raster, corner: number, weight: number): boolean {
    const { changes, columns } = this;
    const whole = Math.min(weight, MOST_WEIGHT) * WHOLE_DOT;
    let covers = false;
    for (let row = 0; row < this.rows; row++) {
      const start = row * (columns + 2);
      const target = corner + row * width;
      let sum = 0;
      for (let column = this.firsts[row], last = Math.min(this.lasts[row], columns - 1); column <= last; column++) {
        sum += changes[start + column];
        const covered = Math.min(1, Math.abs(sum));
        changes[start + column] = covered;
        if (covered < NOISE) continue;
        covers = true;
        words[target + column] = (words[target + column] + ((covered * whole + 0.5) | 0)) | TOUCHED;
      }
    }
    return covers;
  }

  private markOutline({ words, width }: Raster, corner: number): void {
    const { changes, columns } = this;
    const stride = columns + 2;
    for (let row = 1; row < this.rows - 1; row++) {
      for (
        let column = Math.max(1, this.firsts[row]), last = Math.min(this.lasts[row], columns - 2);
        column <= last;
        column++
      ) {
        const at = row * stride + column;
        if (
          changes[at] >= 0.5 &&
          (changes[at - 1] < 0.5 || changes[at + 1] < 0.5 || changes[at - stride] < 0.5 || changes[at + stride] < 0.5)
        )
          words[corner + row * width + column] |= EDGE;
      }
    }
  }

  private clear(): void {
    const { changes } = this;
    for (let row = 0; row < this.rows; row++) {
      const start = row * (this.columns + 2);
      for (let at = start + this.firsts[row], last = start + this.lasts[row]; at <= last; at++) changes[at] = 0;
    }
  }
}
