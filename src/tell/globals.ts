import type { Token } from './lexer.js';
import { LIMITS, overLimit } from './limits.js';
import { Code, type Machine } from './machine.js';
import type { Defines } from './preprocessor.js';
import type { Signature } from './signature.js';
import { errorAt, type Source } from './source.js';
import { unknownName } from './suggestion.js';
import type { StatementOf, TypeName } from './syntax.js';
import { BUILT_IN_TYPES, listOf, recordType, VOID, type Field, type Type } from './types.js';

export interface Variable {
  readonly type: Type;
  readonly constant: boolean;
  readonly get: (machine: Machine) => unknown;
  readonly set: (machine: Machine, value: unknown) => void;
}

export interface Callable extends Signature {
  /** The signature with its name, for messages. */
  readonly text: string;
}

export interface UserFunction extends Callable {
  /** Shared with the definitions that this one replaced, so that their callers follow. */
  readonly body: { code: Code };
}

export function globalVariable(type: Type, constant: boolean, initial: unknown): Variable {
  let value = initial;
  return { type, constant, get: () => value, set: (_, next) => (value = next) };
}

function sameTypes(a: readonly Type[], b: readonly Type[]): boolean {
  return a.length === b.length && a.every((type, at) => type === b[at]);
}

/** What scripts have declared. Each run works on a copy, so that one which fails to compile leaves nothing behind. */
export class Globals {
  readonly variables: Map<string, Variable>;
  readonly functions: Map<string, readonly UserFunction[]>;
  readonly types: Map<string, Type>;
  readonly defines: Defines;
  private readonly declaredBy = new Map<string, Source>();

  constructor(earlier?: Globals) {
    this.variables = new Map(earlier?.variables);
    this.functions = new Map(earlier?.functions);
    this.types = new Map(earlier?.types ?? BUILT_IN_TYPES);
    this.defines = new Map(earlier?.defines);
  }

  resultType({ at, lists }: TypeName): Type {
    let type = this.types.get(at.text);
    if (!type) throw errorAt(at, unknownName('type', at.text, this.types.keys()));
    if (type === VOID && lists > 0) throw errorAt(at, 'a list cannot hold void');
    if (type.depth + lists > LIMITS.depth) throw errorAt(at, overLimit('the type nests too deeply', LIMITS.depth));
    for (let count = 0; count < lists; count++) type = listOf(type);
    return type;
  }

  valueType(name: TypeName): Type {
    const type = this.resultType(name);
    if (type === VOID) throw errorAt(name.at, 'only the result of a function can be void');
    return type;
  }

  declareVariable(name: Token, type: Type, constant: boolean): Variable {
    this.claim(name, `'${name.text}'`);
    const earlier = this.variables.get(name.text);
    const variable = earlier?.type === type ? { ...earlier, constant } : globalVariable(type, constant, type.initial);
    this.variables.set(name.text, variable);
    return variable;
  }

  declareStruct({ at, fields: declared }: StatementOf<'struct'>): void {
    if (BUILT_IN_TYPES.has(at.text)) throw errorAt(at, `'${at.text}' is a built-in type`);
    this.claim(at, `struct ${at.text}`);
    const names = new Set<string>();
    const fields = declared.map(({ at: name, type }): Field => {
      if (names.has(name.text)) throw errorAt(name, `field '${name.text}' is declared twice`);
      if (name.text === '__proto__') throw errorAt(name, `a field cannot be named '${name.text}'`);
      names.add(name.text);
      return { name: name.text, type: this.valueType(type) };
    });
    if (fields.length === 0) throw errorAt(at, 'a struct needs a field');
    const type = recordType(at.text, fields);
    if (type.size > LIMITS.recordFields) throw errorAt(at, overLimit('too many fields', LIMITS.recordFields));
    const earlier = this.types.get(at.text)?.fields;
    const unchanged =
      earlier?.length === fields.length &&
      earlier.every((field, index) => field.name === fields[index].name && field.type === fields[index].type);
    if (!unchanged) this.types.set(at.text, type);
  }

  declareFunction(definition: StatementOf<'function'>): UserFunction {
    const { at } = definition;
    const result = this.resultType(definition.result);
    const parameters = definition.parameters.map(({ type }) => this.valueType(type));
    this.claim(at, `${at.text}(${parameters.map(({ name }) => name).join(', ')})`);
    const shown = parameters.map(({ name }, index) => `${name} ${definition.parameters[index].at.text}`);
    const overloads = this.functions.get(at.text) ?? [];
    const earlier = overloads.find((overload) => sameTypes(overload.parameters, parameters));
    const body = earlier?.result === result ? earlier.body : { code: new Code() };
    const declared = { result, parameters, body, text: `${result.name} ${at.text}(${shown.join(', ')})` };
    this.functions.set(at.text, [...overloads.filter((overload) => overload !== earlier), declared]);
    return declared;
  }

  /** A later run or inclusion may declare a thing again; within one file that is a slip. */
  private claim(place: Token, what: string): void {
    if (this.declaredBy.get(what) === place.source) throw errorAt(place, `${what} is already declared`);
    this.declaredBy.set(what, place.source);
  }
}
