import type { Property } from '../../layout/element.js';
import { MAX_PROPERTY_VALUES, overLimit, RecordFault } from './limits.js';
import type { NameReference, Names } from './names.js';
import type { RecordStream } from './record-stream.js';
import { GDS_PROPERTY, MANY_VALUES, PropertyBit, Rec, Value } from './record-types.js';

/** They describe the file they stand in, and would be wrong in any other. */
const DERIVED = /^S_(MAX_\w+|TOP_CELL|BOUNDING_BOX|BOUNDING_BOXES_AVAILABLE|CELL_OFFSET)$/;

/** The last property read. It is overwritten in place, since most elements of a routed chip have one. */
export class ModalProperty {
  /** Of its values; negative before any are given. */
  count = -1;
  private name: NameReference = -1;
  private standard = false;
  private values: (string | number)[] = [];
  private types: Value[] = [];

  read(type: Rec, stream: RecordStream, names: Names): void {
    if (type === Rec.PROPERTY) {
      const info = stream.byte();
      this.standard = (info & PropertyBit.STANDARD) !== 0;
      if (info & PropertyBit.NAME)
        this.name = info & PropertyBit.BY_NUMBER ? names.readNumber(names.propertyNames, stream) : stream.string();
      if (!(info & PropertyBit.SAME_VALUES)) this.readValues(stream, names, info >> 4);
    }
    if (this.name === -1 || this.count < 0) throw new RecordFault('a property is reused before any is given');
  }

  copy(): ModalProperty {
    const copy = new ModalProperty();
    copy.count = this.count;
    copy.name = this.name;
    copy.standard = this.standard;
    copy.values = this.values.slice(0, this.count);
    copy.types = this.types.slice(0, this.count);
    return copy;
  }

  isDerived(names: Names): boolean {
    return DERIVED.test(names.propertyNames.resolve(this.name));
  }

  /** For when the name tables have been read. */
  resolve(names: Names): Property {
    const name = names.propertyNames.resolve(this.name);
    const values = this.values.slice(0, this.count);
    for (let at = 0; at < values.length; at++)
      if (this.types[at] >= Value.TEXT_NUMBER) values[at] = names.propertyStrings.resolve(values[at]);
    const [attribute, value] = values;
    const isGds = name === GDS_PROPERTY && values.length === 2 && typeof value === 'string';
    // Some writers keep the byte that pads a GDSII string.
    if (isGds && typeof attribute === 'number' && (attribute & 0xffff) === attribute)
      return { attribute, value: value.endsWith('\0') ? value.slice(0, -1) : value };
    return this.standard ? { name, values, standard: true } : { name, values };
  }

  private readValues(stream: RecordStream, names: Names, shortCount: number): void {
    const count = shortCount === MANY_VALUES ? stream.unsigned() : shortCount;
    if (count > MAX_PROPERTY_VALUES) throw overLimit('a property has more values', MAX_PROPERTY_VALUES);
    for (let at = 0; at < count; at++) this.values[at] = readValue((this.types[at] = stream.unsigned()), stream, names);
    this.count = count;
  }
}

function readValue(type: Value, stream: RecordStream, names: Names): string | number {
  if (type <= Value.DOUBLE) return stream.real(type);
  if (type === Value.UNSIGNED) return stream.unsigned();
  if (type === Value.SIGNED) return stream.signed();
  if (type <= Value.NAME) return stream.string();
  if (type <= Value.NAME_NUMBER) return names.readNumber(names.propertyStrings, stream);
  throw new RecordFault(`a property value has the unknown type ${type}`);
}
