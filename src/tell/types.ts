export interface Field {
  readonly name: string;
  readonly type: Type;
}

/** Types are compared by identity. */
export interface Type {
  readonly name: string;
  /** The value of a variable that was given none. */
  readonly initial: unknown;
  /** Set for a list. */
  readonly item?: Type;
  /** Set for a record. */
  readonly fields?: readonly Field[];
  readonly holdsList: boolean;
  readonly depth: number;
  /** Its fields, counted through nested records. */
  readonly size: number;
}

export type RecordValue = Readonly<Record<string, unknown>>;

/** What an `any` parameter of a built-in receives. */
export interface TypedValue {
  readonly type: Type;
  readonly value: unknown;
}

function simple(name: string, initial?: unknown): Type {
  return { name, initial, holdsList: false, depth: 0, size: 1 };
}

export function recordType(name: string, fields: readonly Field[]): Type {
  return {
    name,
    fields,
    initial: Object.fromEntries(fields.map((field) => [field.name, field.type.initial])),
    holdsList: fields.some(({ type }) => type.holdsList),
    depth: fields.reduce((deepest, { type }) => Math.max(deepest, type.depth), 0) + 1,
    size: fields.reduce((sum, { type }) => sum + type.size, 0),
  };
}

const listTypes = new WeakMap<Type, Type>();

export function listOf(item: Type): Type {
  const type = listTypes.get(item) ?? {
    name: `${item.name} list`,
    item,
    initial: [],
    holdsList: true,
    depth: item.depth + 1,
    size: 1,
  };
  listTypes.set(item, type);
  return type;
}

function record(name: string, fields: Record<string, Type>): Type {
  return recordType(
    name,
    Object.entries(fields).map(([field, type]) => ({ name: field, type })),
  );
}

export const VOID = simple('void');
export const ANY = simple('any');
/** A brace literal whose use has not yet given it a type. */
export const BRACES = simple('{...}');
export const INT = simple('int', 0);
export const UNSIGNED = simple('unsigned', 0);
export const REAL = simple('real', 0);
export const BOOL = simple('bool', false);
export const STRING = simple('string', '');
export const LAYOUT = simple('layout');
export const POINT = record('point', { x: REAL, y: REAL });
export const BOX = record('box', { p1: POINT, p2: POINT });
export const LAYER = record('layer', { num: UNSIGNED, typ: UNSIGNED });
export const BIND: Type = {
  ...record('bind', { p: POINT, rot: REAL, flx: BOOL, sc: REAL }),
  initial: { p: POINT.initial, rot: 0, flx: false, sc: 1 },
};
export const LMAP = record('lmap', { layer: LAYER, value: STRING });
export const STRMAP = record('strmap', { key: STRING, value: STRING });

export const BUILT_IN_TYPES: ReadonlyMap<string, Type> = new Map(
  [VOID, INT, UNSIGNED, REAL, BOOL, STRING, LAYOUT, POINT, BOX, LAYER, BIND, LMAP, STRMAP].map((type) => [
    type.name,
    type,
  ]),
);

export function isNumeric(type: Type): boolean {
  return type === INT || type === UNSIGNED || type === REAL;
}
