import type { Task } from '../foundation/task.js';
import type { TypedValue } from './types.js';
import type { NamedValues } from './value.js';

export interface Overload<Context> {
  /** In TELL syntax, without the name: `layout (box area, layer target)`. */
  readonly signature: string;
  readonly run: (context: Context, ...args: never[]) => unknown;
}

export interface Command<Context> {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** One line. */
  readonly help: string;
  readonly overloads: readonly Overload<Context>[];
}

type ValueOf<Name extends string, Handle> = Name extends `${infer Item} list`
  ? readonly (Item extends 'any' ? unknown : ValueOf<Item, Handle>)[]
  : Name extends keyof NamedValues<Handle>
    ? NamedValues<Handle>[Name]
    : Name extends 'any'
      ? TypedValue
      : never;

/** `point list outline` without its last word. */
type TypeName<Parameter extends string> = Parameter extends `${infer First} ${infer Rest}`
  ? Rest extends `${string} ${string}`
    ? `${First} ${TypeName<Rest>}`
    : First
  : never;

type ValuesOf<List extends string, Handle> = List extends ''
  ? []
  : List extends `${infer First}, ${infer Rest}`
    ? [ValueOf<TypeName<First>, Handle>, ...ValuesOf<Rest, Handle>]
    : List extends `any... ${string}`
      ? TypedValue[]
      : [ValueOf<TypeName<List>, Handle>];

type OrTask<T> = T | Task<T>;

type Run<Signature extends string, Context, Handle> = Signature extends `${infer Result} (${infer List})`
  ? (
      context: Context,
      ...args: ValuesOf<List, Handle>
    ) => Result extends 'void' ? unknown : OrTask<ValueOf<Result, Handle>>
  : never;

/** Fixes the context and the `layout` handle once, so that `overload` infers the rest from each signature. */
export function declarations<Context, Handle = never>(): {
  overload: <Signature extends string>(signature: Signature, run: Run<Signature, Context, Handle>) => Overload<Context>;
} {
  return { overload: (signature, run) => ({ signature, run: run as Overload<Context>['run'] }) };
}

/** `layout addbox(box area, layer target)` */
export function signatureText(command: { readonly name: string }, overload: { readonly signature: string }): string {
  return overload.signature.replace('(', () => `${command.name}(`);
}
