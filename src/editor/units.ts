import { tidy } from '../foundation/numbers.js';
import { type Box, boxHeight, boxWidth } from '../geometry/box.js';
import { type Point, roundToGrid } from '../geometry/point.js';

/** Between the micrometres that people see and the database units of one library. */
export class Units {
  /** Enough to show one database unit. */
  private readonly decimals: number;

  constructor(readonly dbu: number) {
    this.decimals = Math.min(9, tidy(dbu).toFixed(12).replace(/0+$/, '').split('.')[1].length);
  }

  /** Rounded to the grid. */
  length(microns: number): number {
    return roundToGrid(tidy(microns / this.dbu));
  }

  point({ x, y }: Point): Point {
    return { x: this.length(x), y: this.length(y) };
  }

  microns(units: number): number {
    return tidy(units * this.dbu);
  }

  micronPoint({ x, y }: Point): Point {
    return { x: this.microns(x), y: this.microns(y) };
  }

  /** As short as it can be: "1.5". */
  text(units: number): string {
    return String(Number(this.fixed(units)));
  }

  /** With every decimal, so that a changing number keeps its width: "1.500". */
  fixed(units: number): string {
    return (roundToGrid(units) * this.dbu).toFixed(this.decimals);
  }

  pointText({ x, y }: Point): string {
    return `${this.text(x)},${this.text(y)}`;
  }

  sizeText(box: Box): string {
    return `${this.text(boxWidth(box))} x ${this.text(boxHeight(box))} um`;
  }

  boxText(box: Box): string {
    return `${this.pointText({ x: box.left, y: box.bottom })} to ${this.pointText({ x: box.right, y: box.top })}`;
  }
}
