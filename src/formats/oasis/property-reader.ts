import type { Property } from '../../layout/element.js';
import { MAX_PROPERTY_LIST, overLimit, RecordFault } from './limits.js';
import type { NameReference, Names } from './names.js';
import type { RecordStream } from './record-stream.js';
import { GDS_PROPERTY, MANY_VALUES, PropertyBit, Rec, Value } from './record-types.js';

type RawValue = string | number | { readonly stringNumber: number };

/** A property whose name and strings may still be numbers. */
export interface RawProperty {
  readonly name: NameReference;
  readonly standard: boolean;
  readonly values: readonly RawValue[];
}

/** They describe the file they stand in, and would be wrong in any other. */
const DERIVED = /^S_(MAX_\w+|TOP_CELL|BOUNDING_BOX|BOUNDING_BOXES_AVAILABLE|CELL_OFFSET)$/;

export const isDerived = (property: RawProperty, names: Names): boolean =>
  DERIVED.test(names.propertyNames.resolve(property.name));

/** What a record leaves out is as in the `last` property. */
export function readProperty(type: Rec, stream: RecordStream, names: Names, last?: RawProperty): RawProperty {
  const info = type === Rec.PROPERTY ? stream.byte() : undefined;
  if (info === undefined) return given(last);
  let name: NameReference;
  if (!(info & PropertyBit.NAME)) name = given(last).name;
  else name = info & PropertyBit.BY_NUMBER ? names.readNumber(names.propertyNames, stream) : stream.string();
  const values = info & PropertyBit.SAME_VALUES ? given(last).values : readValues(stream, names, info >> 4);
  return { name, standard: (info & PropertyBit.STANDARD) !== 0, values };
}

function given(last: RawProperty | undefined): RawProperty {
  if (!last) throw new RecordFault('a property is reused before any is given');
  return last;
}

function readValues(stream: RecordStream, names: Names, shortCount: number): RawValue[] {
  const count = shortCount === MANY_VALUES ? stream.unsigned() : shortCount;
  if (count > MAX_PROPERTY_LIST) throw overLimit('a property has more values', MAX_PROPERTY_LIST);
  const values: RawValue[] = [];
  while (values.length < count) values.push(readValue(stream, names));
  return values;
}

function readValue(stream: RecordStream, names: Names): RawValue {
  const type: Value = stream.unsigned();
  if (type <= Value.DOUBLE) return stream.real(type);
  if (type === Value.UNSIGNED) return stream.unsigned();
  if (type === Value.SIGNED) return stream.signed();
  if (type <= Value.NAME) return stream.string();
  if (type <= Value.NAME_NUMBER) return { stringNumber: names.readNumber(names.propertyStrings, stream) };
  throw new RecordFault(`a property value has the unknown type ${type}`);
}

export function resolveProperty(raw: RawProperty, names: Names): Property {
  const name = names.propertyNames.resolve(raw.name);
  const values = raw.values.map((value) =>
    typeof value === 'object' ? names.propertyStrings.resolve(value.stringNumber) : value,
  );
  const [attribute, value] = values;
  const isGds = name === GDS_PROPERTY && values.length === 2 && typeof value === 'string';
  // Some writers keep the byte that pads a GDSII string.
  if (isGds && typeof attribute === 'number' && (attribute & 0xffff) === attribute)
    return { attribute, value: value.replace(/\0$/, '') };
  return raw.standard ? { name, values, standard: true } : { name, values };
}
