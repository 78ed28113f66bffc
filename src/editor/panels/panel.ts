import { ListCursor } from '../list-cursor.js';

/** A list beside the viewport. Its rows are worked out again only when something they depend on has changed. */
export abstract class Panel<Row> {
  readonly cursor = new ListCursor();
  filter = '';
  private cached: { key: readonly unknown[]; rows: readonly Row[] } | undefined;

  get rows(): readonly Row[] {
    const key = [this.filter, ...this.dependencies()];
    if (!this.cached || key.some((part, at) => part !== this.cached?.key[at]))
      this.cached = { key, rows: this.makeRows() };
    return this.cached.rows;
  }

  get chosen(): Row | undefined {
    this.move(0);
    return this.rows[this.cursor.at];
  }

  move(rows: number): void {
    this.cursor.move(rows, this.rows.length);
  }

  setFilter(text: string): void {
    const before = this.chosen;
    this.filter = text;
    this.cursor.at =
      text === '' && before
        ? Math.max(
            0,
            this.rows.findIndex((row) => this.isSame(row, before)),
          )
        : 0;
  }

  /** The rows in view, and which of them is chosen. */
  view(height: number): { rows: readonly Row[]; chosen: number } {
    const [first, end] = this.cursor.window(this.rows.length, height);
    return { rows: this.rows.slice(first, end), chosen: this.cursor.at - first };
  }

  /** Opens or closes the chosen row, where rows have others below them. */
  abstract fold(folded: boolean): void;

  protected abstract isSame(a: Row, b: Row): boolean;

  protected abstract dependencies(): readonly unknown[];

  protected abstract makeRows(): readonly Row[];
}
