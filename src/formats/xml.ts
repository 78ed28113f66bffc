import { SaxesParser } from 'saxes';
import { ReticleError } from '../foundation/error.js';
import { lineError } from './line-error.js';

/** KLayout's files use no attributes and no mixed content: an element has either text or children. */
export interface XmlElement {
  readonly name: string;
  readonly line: number;
  readonly children: XmlElement[];
  text: string;
}

export interface XmlFormat {
  /** Completes "not ...". */
  readonly title: string;
  readonly roots: readonly string[];
  /** Sees each finished element. Returning true leaves it out of the tree, so that long lists need little memory. */
  readonly consume?: (element: XmlElement, parent: XmlElement) => boolean;
}

const MAX_DEPTH = 200;
const MAX_KEPT_ELEMENTS = 5_000_000;

export const looksLikeXml = (text: string): boolean => /^\s*</.test(text);

/** The root element. Entities that a DOCTYPE declares are never expanded; using one is an error. */
export function parseXml(path: string, text: string, { title, roots, consume }: XmlFormat): XmlElement {
  if (!looksLikeXml(text)) throw new ReticleError(`${path}: not ${title}: it is ${text.trim() ? 'not XML' : 'empty'}`);
  // XML allows nothing before its declaration, but editors and templates leave blank lines there.
  const start = text.indexOf('<');
  const skippedLines = text.slice(0, start).replace(/[^\n]+/g, '').length;
  const parser = new SaxesParser();
  const document: XmlElement = { name: '', line: 0, children: [], text: '' };
  const ancestors: XmlElement[] = [];
  let current = document;
  let kept = 0;
  const keptBefore: number[] = [];
  const fail = (cause: string): never => {
    throw lineError(path, parser.line + skippedLines, cause);
  };
  const addText = (part: string): void => {
    if (current.children.length === 0) current.text += part;
  };
  parser.on('error', ({ message }) => fail(`bad XML: ${message.replace(/^\d+:\d+: |\.$/g, '')}`));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name }) => {
    if (current === document && !roots.includes(name)) fail(`not ${title}: it starts with <${name}>`);
    if (ancestors.length === MAX_DEPTH) fail(`elements are nested more than ${MAX_DEPTH} deep`);
    if (kept === MAX_KEPT_ELEMENTS) fail(`more than ${MAX_KEPT_ELEMENTS} elements`);
    ancestors.push(current);
    keptBefore.push(kept++);
    current = { name, line: parser.line + skippedLines, children: [], text: '' };
  });
  parser.on('closetag', () => {
    const element = current;
    const before = keptBefore.pop() ?? 0;
    current = ancestors.pop() ?? document;
    if (consume?.(element, current)) kept = before;
    else current.children.push(element);
    current.text = '';
  });
  parser.write(text.slice(start)).close();
  return document.children[0];
}

export function child(parent: XmlElement, name: string): XmlElement | undefined {
  return parent.children.find((element) => element.name === name);
}

export function children(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((element) => element.name === name) ?? [];
}

/** Trimmed, and empty if there is no such child. */
export function childText(parent: XmlElement, name: string): string {
  return child(parent, name)?.text.trim() ?? '';
}
