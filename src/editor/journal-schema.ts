// The shape of a journal's lines. Whether their numbers make sense is checked when they are applied.
type Test = (value: unknown) => boolean;

const number: Test = (value) => typeof value === 'number';
const string: Test = (value) => typeof value === 'string';
const boolean: Test = (value) => typeof value === 'boolean';
const oneOf =
  (...allowed: unknown[]): Test =>
  (value) =>
    allowed.includes(value);
const either =
  (...tests: Test[]): Test =>
  (value) =>
    tests.some((test) => test(value));
const optional = (test: Test): Test => either(oneOf(undefined), test);
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
const tuple =
  (...tests: Test[]): Test =>
  (value) =>
    Array.isArray(value) && value.length === tests.length && tests.every((test, at) => test(value[at]));

/** With these fields and no others. */
function record(fields: Record<string, Test>): Test {
  const tests = Object.entries(fields);
  return (value) =>
    typeof value === 'object' &&
    value !== null &&
    Object.keys(value).every((name) => Object.hasOwn(fields, name)) &&
    tests.every(([name, test]) => test((value as Record<string, unknown>)[name]));
}

const point = record({ x: number, y: number });
const points = listOf(point);
const layer = record({ layer: number, datatype: number });
const pose = { origin: point, angle: optional(number), mirror: optional(boolean), magnification: optional(number) };
const property = either(
  record({ attribute: number, value: string }),
  // JSON has null for the infinite numbers that OASIS allows.
  record({ name: string, values: listOf(either(string, number, oneOf(null))), standard: optional(boolean) }),
);
const common = {
  repetition: optional(
    either(record({ offsets: points }), record({ columns: number, rows: number, columnStep: point, rowStep: point })),
  ),
  properties: optional(listOf(property)),
  gds: optional(
    (value) => typeof value === 'object' && value !== null && Object.values(value).every(either(number, boolean)),
  ),
};
const kind = (name: string, fields: Record<string, Test>): Test => record({ kind: oneOf(name), ...fields, ...common });
const element = either(
  kind('box', { layer, box: record({ left: number, bottom: number, right: number, top: number }) }),
  kind('polygon', { layer, points }),
  kind('node', { layer, points }),
  kind('path', {
    layer,
    points,
    width: number,
    ends: either(oneOf('flush', 'square', 'round'), record({ begin: number, end: number })),
  }),
  kind('text', { layer, text: string, ...pose }),
  kind('placement', { cell: string, ...pose }),
);

export const hasEntryShape = either(
  tuple(oneOf('add', 'remove'), string, element),
  tuple(oneOf('create', 'delete'), string),
  tuple(oneOf('rename'), string, string),
);

export const hasHeaderShape = record({
  format: string,
  version: number,
  file: string,
  stamp: either(oneOf(null), record({ size: number, modified: number })),
  blank: optional(record({ name: string, dbu: number })),
  layerMap: optional(listOf(record({ layer, value: string }))),
  host: string,
  pid: Number.isInteger,
  processStart: optional(string),
});
