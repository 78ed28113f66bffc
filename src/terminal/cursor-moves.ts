/** A control sequence whose count may be left out when it is 1. */
export function counted(count: number, final: string): string {
  return count === 1 ? `\x1b[${final}` : `\x1b[${count}${final}`;
}

/** Rows and columns count from 0. */
export function moveTo(column: number, row: number): string {
  return column === 0 ? counted(row + 1, 'H') : `\x1b[${row + 1};${column + 1}H`;
}

/** The shortest moves a VT100 has. None uses a line feed, which the terminal driver would turn into two bytes. */
export class CursorMoves {
  /** Indexed by distance plus the size of the screen. */
  private readonly across: string[];
  private readonly down: string[];

  constructor(
    readonly columns: number,
    readonly rows: number,
    verticalTab: boolean,
  ) {
    this.across = steps(
      columns,
      (count) => shorter('\b'.repeat(count), counted(count, 'D')),
      (count) => counted(count, 'C'),
    );
    this.down = steps(
      rows,
      (count) => (count === 1 ? '\x1bM' : counted(count, 'A')),
      (count) => shorter((verticalTab ? '\v' : '\x1bD').repeat(count), counted(count, 'B')),
    );
  }

  /** From one cell to another; `from` is negative when the cursor's place is unknown. */
  between(from: number, to: number): string {
    const { columns } = this;
    const column = to % columns;
    const row = (to - column) / columns;
    if (from < 0) return moveTo(column, row);
    const fromColumn = from % columns;
    const vertical = this.down[this.rows + row - (from - fromColumn) / columns];
    const horizontal = column === 0 && fromColumn > 0 ? '\r' : this.across[columns + column - fromColumn];
    const relative = vertical + horizontal;
    return relative.length <= 6 ? relative : shorter(relative, moveTo(column, row));
  }
}

function steps(size: number, back: (count: number) => string, forth: (count: number) => string): string[] {
  return Array.from({ length: 2 * size }, (_, at) => (at < size ? back(size - at) : at > size ? forth(at - size) : ''));
}

function shorter(a: string, b: string): string {
  return a.length <= b.length ? a : b;
}
