import type { Point } from './point.js';

/** A map whose keys are equal when they lie at the same place. */
export class PointMap<T> {
  private readonly columns = new Map<number, Map<number, T>>();

  get({ x, y }: Point): T | undefined {
    return this.columns.get(x)?.get(y);
  }

  set({ x, y }: Point, value: T): void {
    const column = this.columns.get(x);
    if (column) column.set(y, value);
    else this.columns.set(x, new Map<number, T>().set(y, value));
  }
}
