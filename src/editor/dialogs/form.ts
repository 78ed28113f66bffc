import type { Stroke } from '../sketch.js';
import { Dialog, type Hint, type KeyPress } from './dialog.js';
import { LineInput } from './line-input.js';

export interface Field {
  readonly label: string;
  readonly initial: string;
  /** Left and Right go through these, instead of the text being typed. */
  readonly choices?: readonly string[];
}

/** The text of a field, by its label. */
export type FormValues = (label: string) => string;

export interface FormOptions<T> {
  readonly title: string;
  /** May depend on what the fields hold; a field that has not been touched gives the empty string here. */
  readonly fields: (touched: FormValues) => readonly Field[];
  /** Makes the answer, or throws to say what is wrong. */
  readonly build: (values: FormValues) => T;
  readonly preview: (value: T) => Stroke[];
}

/** Several named values, with a live preview of what they make. */
export class Form<T = unknown> extends Dialog<T> {
  at = 0;
  strokes: Stroke[] = [];
  private readonly inputs = new Map<string, LineInput>();

  constructor(readonly options: FormOptions<T>) {
    super();
    this.update();
  }

  get fields(): readonly Field[] {
    return this.options.fields((label) => this.inputs.get(label)?.text ?? '');
  }

  inputOf({ label, initial }: Field): LineInput {
    const input = this.inputs.get(label) ?? new LineInput(initial, true);
    this.inputs.set(label, input);
    return input;
  }

  press(key: KeyPress): void {
    const { fields } = this;
    const field = fields[this.at];
    const input = this.inputOf(field);
    if (key.name === 'Enter') return this.attempt(() => this.answer(this.build()));
    if (['Down', 'Tab', 'Up', 'Shift+Tab'].includes(key.name)) {
      this.at = (this.at + (key.name === 'Down' || key.name === 'Tab' ? 1 : fields.length - 1)) % fields.length;
      return;
    }
    if (field.choices) input.text = nextChoice(field.choices, input.text, key);
    else input.press(key);
    this.update();
  }

  hints(): Hint[] {
    return [
      ['Up Down', 'field'],
      this.fields[this.at].choices ? ['Left Right', 'change'] : ['type', 'to change'],
      ['Enter', 'apply'],
      ['Esc', 'cancel'],
    ];
  }

  private build(): T {
    const { fields } = this;
    return this.options.build((label) => {
      const field = fields.find((each) => each.label === label);
      return field ? this.inputOf(field).text : '';
    });
  }

  private update(): void {
    this.attempt(() => (this.strokes = this.options.preview(this.build())));
  }
}

function nextChoice(choices: readonly string[], current: string, { name, text }: KeyPress): string {
  const at = choices.indexOf(current);
  if (name === 'Left') return choices[(at + choices.length - 1) % choices.length];
  const following = [...choices.slice(at + 1), ...choices.slice(0, at + 1)];
  if (name === 'Right' || name === 'Space') return following[0];
  return (
    following.find((choice) => text !== undefined && choice.toLowerCase().startsWith(text.toLowerCase())) ?? current
  );
}
