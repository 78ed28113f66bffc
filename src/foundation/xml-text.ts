import { printable } from './file-string.js';

/** Any string as the content of an XML element or attribute. */
export function xmlText(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
