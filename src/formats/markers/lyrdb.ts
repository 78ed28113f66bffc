import { leadingQuoted } from '../klayout-string.js';
import { lineError } from '../line-error.js';
import { child, children, childText, parseXml, type XmlElement } from '../xml.js';
import { readSites } from './lyrdb-cells.js';
import { parseValue } from './lyrdb-value.js';
import type { MarkerFile, MarkerRule, MarkerShape } from './marker.js';

interface Item {
  readonly category: string;
  readonly cell: string;
  readonly shapes: MarkerShape[];
  readonly note: string;
}

/** Reads a KLayout report database. A nested category becomes a rule named "outer.inner". */
export function parseLyrdb(path: string, text: string): MarkerFile {
  const items: Item[] = [];
  const root = parseXml(path, text, {
    title: 'a KLayout report database',
    roots: ['report-database'],
    consume(element, parent) {
      const isItem = element.name === 'item' && parent.name === 'items';
      if (isItem) items.push(readItem(path, element));
      return isItem;
    },
  });
  const topCell = childText(root, 'top-cell');
  const sites = readSites(path, root, topCell);
  const { rules, headings } = readCategories(root);
  const ruleByPath = new Map<string, MarkerRule>();
  for (const { category, cell, shapes, note } of items) {
    const rule = ruleByPath.get(category) ?? findRule(rules, category);
    ruleByPath.set(category, rule);
    const site = sites.get(cell);
    rule.markers.push({ cell: site?.cell ?? cell, placements: site?.placements, shapes, note });
  }
  return {
    topCell: topCell || undefined,
    rules: [...rules.values()].filter((rule) => rule.markers.length > 0 || !headings.has(rule)),
  };
}

function readItem(path: string, item: XmlElement): Item {
  const values = children(child(item, 'values'), 'value').map(({ text, line }) => {
    const value = parseValue(text.trim());
    if (!value) throw lineError(path, line, `bad marker value "${text.trim()}"`);
    return value;
  });
  const waived = /(^|,)\s*'?waived'?\s*(,|$)/.test(childText(item, 'tags'));
  const notes = [waived && 'waived', ...values.map(({ note }) => note), childText(item, 'comment')];
  return {
    category: childText(item, 'category'),
    cell: childText(item, 'cell'),
    shapes: values.flatMap(({ shapes }) => shapes),
    note: notes.filter(Boolean).join('; '),
  };
}

/** Names may hold dots, so the levels are kept apart by a character that XML cannot hold. */
const ruleKey = (names: readonly string[]): string => names.join('\0');

/** `headings` are the categories that hold others. */
function readCategories(root: XmlElement): { rules: Map<string, MarkerRule>; headings: Set<MarkerRule> } {
  const rules = new Map<string, MarkerRule>();
  const headings = new Set<MarkerRule>();
  const visit = (parent: XmlElement, above: readonly string[]): boolean => {
    const categories = children(child(parent, 'categories'), 'category');
    for (const category of categories) {
      const names = [...above, childText(category, 'name')];
      const rule = { name: names.join('.'), description: childText(category, 'description'), markers: [] };
      if (!rules.has(ruleKey(names))) rules.set(ruleKey(names), rule);
      if (visit(category, names)) headings.add(rule);
    }
    return categories.length > 0;
  };
  visit(root, []);
  return { rules, headings };
}

/** Other programs write this format too, and leave out quotes or the category's declaration. */
function findRule(rules: Map<string, MarkerRule>, path: string): MarkerRule {
  const names = splitPath(path);
  const known = rules.get(ruleKey(names)) ?? rules.get(path);
  if (known) return known;
  const rule = { name: names.join('.'), description: '', markers: [] };
  rules.set(ruleKey(names), rule);
  return rule;
}

/** "metal.'M1.a'" has the levels "metal" and "M1.a". */
function splitPath(path: string): string[] {
  const names: string[] = [];
  for (let rest = path; rest;) {
    const quoted = leadingQuoted(rest);
    const name = quoted?.value ?? rest.split('.', 1)[0];
    names.push(name);
    rest = (quoted?.rest ?? rest.slice(name.length)).replace(/^\./, '');
  }
  return names;
}
