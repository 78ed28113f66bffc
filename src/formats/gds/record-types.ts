/** The record types of a GDSII stream. */
export enum Rec {
  HEADER = 0,
  BGNLIB = 1,
  LIBNAME = 2,
  UNITS = 3,
  ENDLIB = 4,
  BGNSTR = 5,
  STRNAME = 6,
  ENDSTR = 7,
  BOUNDARY = 8,
  PATH = 9,
  SREF = 10,
  AREF = 11,
  TEXT = 12,
  LAYER = 13,
  DATATYPE = 14,
  WIDTH = 15,
  XY = 16,
  ENDEL = 17,
  SNAME = 18,
  COLROW = 19,
  TEXTNODE = 20,
  NODE = 21,
  TEXTTYPE = 22,
  PRESENTATION = 23,
  SPACING = 24,
  STRING = 25,
  STRANS = 26,
  MAG = 27,
  ANGLE = 28,
  UINTEGER = 29,
  USTRING = 30,
  REFLIBS = 31,
  FONTS = 32,
  PATHTYPE = 33,
  GENERATIONS = 34,
  ATTRTABLE = 35,
  STYPTABLE = 36,
  STRTYPE = 37,
  ELFLAGS = 38,
  ELKEY = 39,
  LINKTYPE = 40,
  LINKKEYS = 41,
  NODETYPE = 42,
  PROPATTR = 43,
  PROPVALUE = 44,
  BOX = 45,
  BOXTYPE = 46,
  PLEX = 47,
  BGNEXTN = 48,
  ENDEXTN = 49,
  TAPENUM = 50,
  TAPECODE = 51,
  STRCLASS = 52,
  RESERVED = 53,
  FORMAT = 54,
  MASK = 55,
  ENDMASKS = 56,
  LIBDIRSIZE = 57,
  SRFNAME = 58,
  LIBSECUR = 59,
}

export enum DataType {
  None = 0,
  Bits = 1,
  Int16 = 2,
  Int32 = 3,
  Real32 = 4,
  Real64 = 5,
  Ascii = 6,
}

const RECORDS_BY_DATA_TYPE: [DataType, Rec[]][] = [
  [DataType.Bits, [Rec.PRESENTATION, Rec.STRANS, Rec.ELFLAGS, Rec.STRCLASS]],
  [
    DataType.Int16,
    [
      Rec.HEADER,
      Rec.BGNLIB,
      Rec.BGNSTR,
      Rec.LAYER,
      Rec.DATATYPE,
      Rec.COLROW,
      Rec.TEXTTYPE,
      Rec.SPACING,
      Rec.PATHTYPE,
      Rec.GENERATIONS,
      Rec.STRTYPE,
      Rec.LINKTYPE,
      Rec.NODETYPE,
      Rec.PROPATTR,
      Rec.BOXTYPE,
      Rec.TAPENUM,
      Rec.TAPECODE,
      Rec.FORMAT,
      Rec.LIBDIRSIZE,
      Rec.LIBSECUR,
    ],
  ],
  [
    DataType.Int32,
    [Rec.WIDTH, Rec.XY, Rec.UINTEGER, Rec.ELKEY, Rec.LINKKEYS, Rec.PLEX, Rec.BGNEXTN, Rec.ENDEXTN, Rec.RESERVED],
  ],
  [DataType.Real64, [Rec.UNITS, Rec.MAG, Rec.ANGLE]],
  [
    DataType.Ascii,
    [
      Rec.LIBNAME,
      Rec.STRNAME,
      Rec.SNAME,
      Rec.STRING,
      Rec.USTRING,
      Rec.REFLIBS,
      Rec.FONTS,
      Rec.ATTRTABLE,
      Rec.STYPTABLE,
      Rec.PROPVALUE,
      Rec.MASK,
      Rec.SRFNAME,
    ],
  ],
];

/** The data type of each record, by its number. */
export const DATA_TYPES = new Uint8Array(Rec.LIBSECUR + 1);
for (const [dataType, records] of RECORDS_BY_DATA_TYPE) for (const record of records) DATA_TYPES[record] = dataType;

/** Length, type and data type. */
export const RECORD_HEADER = 4;
export const MAX_RECORD_DATA = 0xfffe - RECORD_HEADER;

export const MIRROR_BIT = 0x8000;
export const ABSOLUTE_BITS = 0x0006;

export function recordName(type: number): string {
  return Rec[type] ?? `record of unknown type ${type}`;
}
