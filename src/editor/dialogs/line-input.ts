import type { KeyPress } from './dialog.js';

/** One line of text with the usual shell keys. */
export class LineInput {
  before: string;
  after = '';

  /** An `offered` text is kept by Enter or the arrows, and replaced by typing. */
  constructor(
    text = '',
    public offered = false,
  ) {
    this.before = text;
    this.offered &&= text !== '';
  }

  get text(): string {
    return this.before + this.after;
  }

  set text(text: string) {
    [this.before, this.after, this.offered] = [text, '', false];
  }

  /** Returns whether the key was one for editing. */
  press({ name, text }: KeyPress): boolean {
    if (this.offered && (text !== undefined || name === 'Backspace')) this.text = '';
    const edited = text === undefined ? this.edited(name) : [this.before + text, this.after];
    if (!edited) return false;
    [this.before, this.after, this.offered] = [edited[0], edited[1], false];
    return true;
  }

  private edited(name: string): [string, string] | undefined {
    const { before, after } = this;
    const last = /.$/su.exec(before)?.[0] ?? '';
    const next = /^./su.exec(after)?.[0] ?? '';
    const shortened = before.slice(0, before.length - last.length);
    switch (name) {
      case 'Backspace':
        return [shortened, after];
      case 'Delete':
      case 'Ctrl+D':
        return [before, after.slice(next.length)];
      case 'Left':
      case 'Ctrl+B':
        return [shortened, last + after];
      case 'Right':
      case 'Ctrl+F':
        return [before + next, after.slice(next.length)];
      case 'Home':
      case 'Ctrl+A':
        return ['', before + after];
      case 'End':
      case 'Ctrl+E':
        return [before + after, ''];
      case 'Ctrl+U':
        return ['', after];
      case 'Ctrl+K':
        return [before, ''];
      case 'Ctrl+W':
        return [before.replace(/(\w+|\W)\s*$/u, ''), after];
      default:
        return undefined;
    }
  }
}
