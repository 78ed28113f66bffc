import { leadingQuoted } from '../klayout-string.js';

/** Which shapes an entry shows. What is absent is a wildcard. */
export interface Source {
  layer?: number;
  datatype?: number;
  name?: string;
  /** Which of the open layouts, from 1. */
  layout?: number;
  /** Set for what is not a layer of the file: "%3" (a slot in KLayout's memory) or "!CellFrame". */
  internal?: true;
}

const NUMBERS = /^(?:(\d+|\*)(?:\s*\/\s*(\d+|\*))?|\/\s*(\d+|\*))/;
const LAYOUT = /^@\s*(\d+|\*)/;
const INTERNAL = /^[%!]\s*\w+/;
/** A transformation, cell filter, property filter or range of levels. */
const DISPLAY_OPTION = /^(?:\([^)]*\)|\{[^}]*\}|\[[^\]]*\]|#[^@[{]*)/;
const WORD = /^[^\s@/*'"([{#]+/;

const numberOrAny = (text: string): number | undefined => (text === '*' ? undefined : Number(text));

/** Reads "1/0@1", "METAL1 8/*" and the like, whose parts come in any order. Undefined if it makes no sense. */
export function parseSource(text: string): Source | undefined {
  const source: Source = {};
  let rest = text.trim();
  while (rest) {
    const quoted = leadingQuoted(rest);
    if (quoted) source.name = quoted.value;
    const next = quoted?.rest ?? readPart(rest, source);
    if (next === undefined) return undefined;
    rest = next.trimStart();
  }
  return source;
}

/** Adds the first part of `text` to `source` and returns the remainder. */
function readPart(text: string, source: Source): string | undefined {
  let match: RegExpExecArray | null;
  if ((match = NUMBERS.exec(text))) {
    const layer = match[1] ?? '*';
    source.layer = numberOrAny(layer);
    source.datatype = numberOrAny(match[2] ?? match[3] ?? (layer === '*' ? '*' : '0'));
  } else if ((match = LAYOUT.exec(text))) source.layout = numberOrAny(match[1]);
  else if ((match = INTERNAL.exec(text))) source.internal = true;
  else if ((match = WORD.exec(text))) source.name = match[0];
  else match = DISPLAY_OPTION.exec(text);
  return match ? text.slice(match[0].length) : undefined;
}

export function inheritSource(own: Source, group: Source): Source {
  return {
    layer: own.layer ?? group.layer,
    datatype: own.datatype ?? group.datatype,
    name: own.name ?? group.name,
    layout: own.layout ?? group.layout,
    internal: own.internal ?? group.internal,
  };
}
