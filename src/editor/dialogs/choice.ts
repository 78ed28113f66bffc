import { Dialog, type Hint, type KeyPress } from './dialog.js';

/** A question that one key answers. */
export class Choice<Key extends string = string> extends Dialog<Key> {
  constructor(
    readonly question: string,
    private readonly answers: Readonly<Record<Key, string>>,
  ) {
    super();
  }

  press({ name }: KeyPress): void {
    if (Object.hasOwn(this.answers, name.toLowerCase())) this.answer(name.toLowerCase() as Key);
  }

  hints(): Hint[] {
    return [...Object.entries<string>(this.answers), ['Esc', 'cancel']];
  }
}
