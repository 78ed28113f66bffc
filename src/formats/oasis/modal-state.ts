import { RecordFault } from './limits.js';
import { ModalProperty } from './modal-property.js';
import type { NameReference } from './names.js';

const UNSET = -1;

export class Position {
  x = 0;
  y = 0;
}

export class LayerChoice {
  layer = UNSET;
  datatype = UNSET;
  /** In the library's layer table; UNSET until it is looked up. */
  id = UNSET;
}

/** What a record leaves out is as in the records before it. A negative size or number has not been given yet. */
export class ModalState {
  relative = false;
  readonly placementAt = new Position();
  readonly textAt = new Position();
  readonly shapeAt = new Position();
  readonly textLayer = new LayerChoice();
  readonly shapeLayer = new LayerChoice();
  cellId = UNSET;
  text: NameReference | undefined = undefined;
  width = UNSET;
  height = UNSET;
  halfWidth = UNSET;
  beginExtension: number | undefined = undefined;
  endExtension: number | undefined = undefined;
  trapezoidType = UNSET;
  radius = UNSET;
  property = new ModalProperty();

  copy(): ModalState {
    const copy = new ModalState();
    const { placementAt, textAt, shapeAt, textLayer, shapeLayer, ...plain } = this;
    Object.assign(copy.placementAt, placementAt);
    Object.assign(copy.textAt, textAt);
    Object.assign(copy.shapeAt, shapeAt);
    Object.assign(copy.textLayer, textLayer);
    Object.assign(copy.shapeLayer, shapeLayer);
    return Object.assign(copy, plain, { property: this.property.copy() });
  }
}

export const notGiven = (what: string): RecordFault =>
  new RecordFault(`a record leaves out its ${what}, and none before it in the cell gives one`);
