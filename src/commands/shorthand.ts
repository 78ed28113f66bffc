import { quote } from '../tell/quote.js';

export const SHORTHAND_HELP: [form: string, meaning: string][] = [
  [':w  :w FILE', 'Save, or save under another name'],
  [':q  :q!  :wq', 'Quit; quit and discard edits; save and quit'],
  [':e FILE  :e!', 'Open a file; read this one again and discard edits'],
];

/** A file name after `:w` or `:e`. Not an assignment to a variable that happens to be called so. */
export const SHORTHAND = /^(wq|w|x|q|e)(!?)(?:\s+(?![-+*/]?=|[-+*/]\s)(.*))?$/s;

/** The TELL for one of vi's forms, if the line is one. */
export function expandShorthand(line: string, currentFile: string | undefined): string | undefined {
  const [, form, force, rest] = SHORTHAND.exec(line) ?? [];
  const file = rest?.replace(/^"(.*)"$/s, '$1');
  const save = file ? `saveas(${quote(file)});` : 'save();';
  switch (form) {
    case 'w':
      return save;
    case 'wq':
    case 'x':
      return `${save} quit();`;
    case 'q':
      return `quit(${force === '!'});`;
    case 'e':
      return `openfile(${quote(file || (currentFile ?? ''))}, ${force === '!'});`;
    default:
      return undefined;
  }
}
