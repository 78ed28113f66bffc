/** The chosen row of a list, and the part of the list that is in view. */
export class ListCursor {
  at = 0;
  private first = 0;
  /** Rows in view when it was last shown. */
  height = 10;

  move(rows: number, length: number): void {
    this.at = Math.max(0, Math.min(length - 1, this.at + rows));
  }

  /** The first and the one past the last row to show. Scrolls only as far as needed. */
  window(length: number, height: number): [number, number] {
    this.height = height;
    this.move(0, length);
    const margin = height > 6 ? 2 : 0;
    this.first = Math.max(
      0,
      Math.min(Math.max(this.first, this.at + margin + 1 - height), this.at - margin, length - height),
    );
    return [this.first, Math.min(length, this.first + height)];
  }
}

/** How far a key that every list understands moves. */
export function listMove(name: string, height: number): number | undefined {
  const moves: Partial<Record<string, number>> = {
    Up: -1,
    Down: 1,
    'Ctrl+P': -1,
    'Ctrl+N': 1,
    PageUp: 1 - height,
    PageDown: height - 1,
  };
  return moves[name];
}

/** Whether a name holds what was typed, ignoring case. */
export function nameFilter(typed: string): (name: string) => boolean {
  const words = typed.toLowerCase().split(/\s+/);
  return (name) => words.every((word) => name.toLowerCase().includes(word));
}
