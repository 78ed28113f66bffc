export const MAGIC = '%SEMI-OASIS\r\n';
export const END_RECORD_BYTES = 256;

/** The record after each name record is the same with an explicit reference number. */
export const enum Rec {
  PAD,
  START,
  END,
  CELLNAME,
  CELLNAME_NUMBERED,
  TEXTSTRING,
  TEXTSTRING_NUMBERED,
  PROPNAME,
  PROPNAME_NUMBERED,
  PROPSTRING,
  PROPSTRING_NUMBERED,
  LAYERNAME,
  LAYERNAME_TEXT,
  CELL_BY_NUMBER,
  CELL_BY_NAME,
  XYABSOLUTE,
  XYRELATIVE,
  PLACEMENT,
  PLACEMENT_FREE,
  TEXT,
  RECTANGLE,
  POLYGON,
  PATH,
  TRAPEZOID,
  TRAPEZOID_A,
  TRAPEZOID_B,
  CTRAPEZOID,
  CIRCLE,
  PROPERTY,
  PROPERTY_AGAIN,
  XNAME,
  XNAME_NUMBERED,
  XELEMENT,
  XGEOMETRY,
  CBLOCK,
}

/** The info byte of shapes and texts. The upper three bits depend on the record. */
export const Has = {
  LAYER: 0x01,
  DATATYPE: 0x02,
  REPETITION: 0x04,
  Y: 0x08,
  X: 0x10,
  HEIGHT: 0x20,
  POINTS: 0x20,
  RADIUS: 0x20,
  TEXT_NUMBER: 0x20,
  WIDTH: 0x40,
  TEXT: 0x40,
  SQUARE: 0x80,
  EXTENSIONS: 0x80,
  VERTICAL: 0x80,
  TRAPEZOID_TYPE: 0x80,
} as const;

/** The info byte of a placement. Its X, Y and REPETITION bits are those of a shape, moved up by one. */
export const enum Placed {
  MIRROR = 0x01,
  ANGLE = 0x02,
  MAGNIFICATION = 0x04,
  BY_NUMBER = 0x40,
  CELL = 0x80,
}

/** The info byte of a property. The upper four bits count its values. */
export const enum PropertyBit {
  STANDARD = 0x01,
  BY_NUMBER = 0x02,
  NAME = 0x04,
  SAME_VALUES = 0x08,
}
export const MANY_VALUES = 15;
export const GDS_PROPERTY = 'S_GDS_PROPERTY';

/** The types of reals and, from UNSIGNED on, of other property values. */
export const enum Value {
  WHOLE,
  NEGATIVE_WHOLE,
  RECIPROCAL,
  NEGATIVE_RECIPROCAL,
  RATIO,
  NEGATIVE_RATIO,
  FLOAT,
  DOUBLE,
  UNSIGNED,
  SIGNED,
  TEXT,
  BINARY,
  NAME,
  TEXT_NUMBER,
  BINARY_NUMBER,
  NAME_NUMBER,
}

export const enum Points {
  HORIZONTAL_FIRST,
  VERTICAL_FIRST,
  MANHATTAN,
  OCTANGULAR,
  ANY,
  SECOND_DIFFERENCES,
}

export const enum Repeat {
  AGAIN,
  MATRIX,
  ROW,
  COLUMN,
  X_LIST,
  X_LIST_ON_GRID,
  Y_LIST,
  Y_LIST_ON_GRID,
  SKEWED_MATRIX,
  LINE,
  LIST,
  LIST_ON_GRID,
}

export const enum Extension {
  SAME,
  FLUSH,
  HALF_WIDTH,
  GIVEN,
}

export const enum Interval {
  ALL,
  UP_TO,
  FROM,
  EXACTLY,
  BETWEEN,
}

export const enum Validation {
  NONE,
  CRC,
  SUM,
}

/** East, north, west, south, then north-east and on round. */
export const DIRECTION_X = Int8Array.of(1, 0, -1, 0, 1, -1, -1, 1);
export const DIRECTION_Y = Int8Array.of(0, 1, 0, -1, 1, 1, -1, -1);
