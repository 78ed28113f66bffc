import { ANY, BUILT_IN_TYPES, listOf, type Type } from './types.js';

export interface Signature {
  readonly result: Type;
  readonly parameters: readonly Type[];
  /** Whether any number of `any` values may follow. */
  readonly variadic?: boolean;
}

/** Reads `layout (point list outline, layer target)`. */
export function parseSignature(text: string): Signature {
  const typeOf = ([name, ...lists]: readonly string[]): Type => {
    const type = name === ANY.name ? ANY : BUILT_IN_TYPES.get(name);
    if (!type || lists.some((word) => word !== 'list')) throw new Error(`bad signature: ${text}`);
    return lists.reduce(listOf, type);
  };
  const [result, list] = text.slice(0, -1).split(' (');
  const parameters = list ? list.split(', ') : [];
  const variadic = parameters.at(-1)?.startsWith('any...');
  if (variadic) parameters.pop();
  return {
    result: typeOf(result.split(' ')),
    parameters: parameters.map((parameter) => typeOf(parameter.split(' ').slice(0, -1))),
    variadic,
  };
}
