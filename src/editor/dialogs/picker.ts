import { ListCursor, listMove, nameFilter } from '../list-cursor.js';
import { Dialog, type Hint, type KeyPress } from './dialog.js';
import { LineInput } from './line-input.js';

export interface PickerItem<T> {
  readonly label: string;
  readonly value: T;
}

/** A list to choose from, filtered as one types. */
export class Picker<T = unknown> extends Dialog<T> {
  readonly input = new LineInput();
  readonly cursor = new ListCursor();
  shown: readonly PickerItem<T>[];

  constructor(
    readonly title: string,
    private readonly items: readonly PickerItem<T>[],
    offered?: string,
    /** Makes an answer of the typed text itself, which is then listed first. */
    private readonly parseOther?: (text: string) => T | undefined,
  ) {
    super();
    this.shown = items;
    this.cursor.at = Math.max(
      0,
      items.findIndex(({ label }) => label === offered),
    );
  }

  press(key: KeyPress): void {
    const rows = key.name === 'Tab' ? 1 : listMove(key.name, this.cursor.height);
    if (rows !== undefined) this.cursor.move(rows, this.shown.length);
    else if (key.name !== 'Enter') this.filter(key);
    else if (this.shown.length > 0) this.answer(this.shown[this.cursor.at].value);
  }

  hints(): Hint[] {
    return [
      ['type', 'to filter'],
      ['Up Down', 'choose'],
      ['Enter', 'take'],
      ['Esc', 'cancel'],
    ];
  }

  private filter(key: KeyPress): void {
    if (!this.input.press(key)) return;
    const { text } = this.input;
    const matches = nameFilter(text);
    const typed = this.parseOther?.(text);
    this.shown = [
      ...(typed === undefined ? [] : [{ label: text, value: typed }]),
      ...this.items.filter(({ label }) => matches(label)),
    ];
    this.cursor.at = Math.max(
      0,
      this.shown.findIndex(({ label }) => label === text),
    );
  }
}
