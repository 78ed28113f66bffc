import type { Token } from './lexer.js';

// Every node has `at`, the token that errors point to. For a name, call or operator it is also the name or the symbol.

export interface TypeName {
  readonly at: Token;
  /** How many times `list` follows the name. */
  readonly lists: number;
}

export interface TypedName {
  readonly type: TypeName;
  readonly at: Token;
}

/** `l[:+]`, `l[+:i]`, `l[-:]` and the like: before or after item `index`, or else the whole list. */
export interface ListEdit {
  readonly kind: 'insertion' | 'removal';
  readonly at: Token;
  readonly list: Expression;
  readonly side: 'before' | 'after';
  readonly index?: Expression;
}

export type Expression = { readonly at: Token } & (
  | { readonly kind: 'literal' | 'name' }
  | { readonly kind: 'braces'; readonly items: readonly Expression[] }
  | { readonly kind: 'call'; readonly args: readonly Expression[] }
  | { readonly kind: 'cast'; readonly type: TypeName; readonly value: Expression }
  | { readonly kind: 'field'; readonly record: Expression }
  | { readonly kind: 'index'; readonly list: Expression; readonly index: Expression }
  | { readonly kind: 'unary'; readonly value: Expression }
  | { readonly kind: 'binary'; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'choice'; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: 'assignment'; readonly target: Expression; readonly value: Expression }
  | { readonly kind: 'increment'; readonly target: Expression; readonly postfix: boolean }
  | ListEdit
);

export interface Declarator {
  readonly at: Token;
  readonly value?: Expression;
}

export interface Branch {
  readonly test: Expression;
  readonly body: Statement;
}

export type Statement = { readonly at: Token } & (
  | { readonly kind: 'expression'; readonly value: Expression }
  | { readonly kind: 'block'; readonly body: readonly Statement[] }
  | {
      readonly kind: 'variables';
      readonly type: TypeName;
      readonly constant: boolean;
      readonly names: readonly Declarator[];
    }
  | { readonly kind: 'struct'; readonly fields: readonly TypedName[] }
  | {
      readonly kind: 'function';
      readonly result: TypeName;
      readonly parameters: readonly TypedName[];
      readonly body: readonly Statement[];
    }
  | { readonly kind: 'if'; readonly branches: readonly Branch[]; readonly otherwise?: Statement }
  | {
      readonly kind: 'for';
      readonly start: readonly Statement[];
      readonly test?: Expression;
      readonly steps: readonly Expression[];
      readonly body: Statement;
    }
  | { readonly kind: 'repeat'; readonly body: Statement; readonly until: Expression }
  | { readonly kind: 'foreach'; readonly type?: TypeName; readonly list: Expression; readonly body: Statement }
  | { readonly kind: 'break' | 'continue' }
  | { readonly kind: 'return'; readonly value?: Expression }
);

export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;
export type StatementOf<Kind> = Extract<Statement, { kind: Kind }>;
