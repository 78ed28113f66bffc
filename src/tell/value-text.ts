import { LIMITS } from './limits.js';
import type { List } from './lists.js';
import { numberText } from './numbers.js';
import { quote } from './quote.js';
import { isNumeric, LAYOUT, STRING, type RecordValue, type Type, type TypedValue } from './types.js';

/** A value as `echo` shows it: in TELL syntax, but a lone string without quotes. Cut at the longest string. */
export function valueText(shown: TypedValue, describeHandle: (handle: unknown) => string): string {
  if (shown.type === STRING) return shown.value as string;
  let text = '';
  const writeParts = (count: number, writePart: (index: number) => void): void => {
    text += '{';
    for (let index = 0; index < count && text.length <= LIMITS.stringLength; index++) {
      if (index > 0) text += ', ';
      writePart(index);
    }
    text += '}';
  };
  const write = (value: unknown, type: Type): void => {
    const { item, fields } = type;
    if (item) writeParts((value as List).length, (at) => write((value as List)[at], item));
    else if (fields) writeParts(fields.length, (at) => write((value as RecordValue)[fields[at].name], fields[at].type));
    else if (type === LAYOUT) text += value === undefined ? '<unset>' : describeHandle(value);
    else if (type === STRING) text += quote(value as string);
    else text += isNumeric(type) ? numberText(value as number) : String(value);
  };
  write(shown.value, shown.type);
  return text.length > LIMITS.stringLength ? `${text.slice(0, LIMITS.stringLength - 3)}...` : text;
}
