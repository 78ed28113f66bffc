import { Dialog, type Hint, type KeyPress } from './dialog.js';
import { LineInput } from './line-input.js';

export interface Completion {
  /** Each replaces the text from `start` to the cursor. */
  readonly options: readonly { readonly label: string; readonly insert: string }[];
  readonly start: number;
}

export interface PromptOptions<T> {
  readonly label: string;
  /** Turns the text into the answer, or throws to refuse it. */
  readonly parse: (text: string) => T;
  /** Text to go on typing after. */
  readonly typed?: string;
  /** Text that Enter takes and typing replaces. */
  readonly offered?: string;
  readonly placeholder?: string;
  /** For a line that one key opened: Backspace takes that key back too. */
  readonly closesWhenEmpty?: boolean;
  /** Earlier answers, oldest first. */
  readonly history?: readonly string[];
  readonly complete?: (before: string) => Completion;
  /** Lines to show above the prompt for the text before the cursor. */
  readonly advise?: (before: string) => string[];
  readonly onChange?: (text: string) => void;
  /** Gets the keys that the prompt has no use for. */
  readonly onOtherKey?: (key: KeyPress) => void;
}

/** A line to type on the last row of the screen. */
export class Prompt<T = unknown> extends Dialog<T> {
  readonly input: LineInput;
  /** While Tab cycles through several completions. */
  cycling: { readonly completion: Completion; readonly stem: string; chosen: number } | undefined;
  private recalled: { readonly typed: string; at: number } | undefined;

  constructor(readonly options: PromptOptions<T>) {
    super();
    this.input = new LineInput(options.offered ?? options.typed, options.offered !== undefined);
  }

  press(key: KeyPress): void {
    const { name } = key;
    const { parse, history, complete, onChange, onOtherKey, closesWhenEmpty } = this.options;
    this.problem = undefined;
    if (complete && (name === 'Tab' || name === 'Shift+Tab')) return this.complete(complete, name === 'Tab' ? 1 : -1);
    this.cycling = undefined;
    if (history && (name === 'Up' || name === 'Down')) return this.recall(history, name === 'Up' ? -1 : 1);
    this.recalled = undefined;
    if (name === 'Enter') this.attempt(() => this.answer(parse(this.input.text)));
    else if (name === 'Backspace' && this.input.text === '' && closesWhenEmpty) this.cancel();
    else if (this.input.press(key)) onChange?.(this.input.text);
    else onOtherKey?.(key);
  }

  hints(): Hint[] {
    return [...(this.options.complete ? [['Tab', 'complete'] as const] : []), ['Enter', 'ok'], ['Esc', 'cancel']];
  }

  /** Goes through the earlier answers that start with what was typed. */
  private recall(history: readonly string[], direction: number): void {
    const recalled = (this.recalled ??= { typed: this.input.offered ? '' : this.input.text, at: history.length });
    let at = recalled.at + direction;
    while (at >= 0 && at < history.length && !history[at].startsWith(recalled.typed)) at += direction;
    if (at < 0) return;
    recalled.at = Math.min(at, history.length);
    this.input.text = history[at] ?? recalled.typed;
  }

  /** First as far as all options agree, then one option after another. */
  private complete(complete: (before: string) => Completion, direction: number): void {
    const { input } = this;
    input.offered = false;
    if (this.cycling) {
      const { completion, stem, chosen } = this.cycling;
      this.cycling.chosen =
        (Math.max(chosen, -direction) + direction + completion.options.length) % completion.options.length;
      input.before = stem + completion.options[this.cycling.chosen].insert;
      return;
    }
    const completion = complete(input.before);
    if (completion.options.length === 0) return;
    const stem = input.before.slice(0, completion.start);
    const shared = completion.options.reduce(
      (common, { insert }) => sharedStart(common, insert),
      completion.options[0].insert,
    );
    if (stem.length + shared.length >= input.before.length) input.before = stem + shared;
    if (completion.options.length > 1) this.cycling = { completion, stem, chosen: -1 };
  }
}

function sharedStart(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.slice(0, length);
}
