// A few bytes of OASIS can ask for any amount of time and memory. Each limit is far above real use.
import { ReticleError } from '../../foundation/error.js';

export const MAX_POINTS = 4_000_000;
export const MAX_LISTED_MEMBERS = 16_000_000;
export const MAX_GRID_MEMBERS = 1e12;
export const MAX_STRING_BYTES = 16 << 20;
/** Of cells, and of the entries in each name table. */
export const MAX_NAMES = 5_000_000;
export const MAX_LAYER_RANGES = 10_000;
export const MAX_PROPERTY_VALUES = 10_000;
/** Of the properties on one element, and their values. */
export const MAX_ELEMENT_VALUES = 1_000_000;
/** Of the properties of the file and its cells, and their values, which all stay in memory. */
export const MAX_HELD_VALUES = 10_000_000;

/** All CBLOCKs together. Layouts pack 2 to 20 times; deflate's own limit is about 1,000. */
export const maxUnpackedBytes = (fileSize: number): number => 256 * 2 ** 20 + 500 * fileSize;
/** The points, members and property values of all lists together, counted each time that a record uses them. */
export const maxListEntries = (fileSize: number): number => 2e8 + 500 * fileSize;

/** What is wrong with the record being read. The reader adds where it is. */
export class RecordFault extends ReticleError {}

export function overLimit(what: string, limit: number): RecordFault {
  return new RecordFault(`${what} than the limit of ${limit.toLocaleString('en-US')}`);
}

export const tooFar = (): RecordFault => new RecordFault('a coordinate or size does not fit in 32 bits');

export const fitsCoordinates = (left: number, bottom: number, right: number, top: number): boolean =>
  left >= -0x80000000 && bottom >= -0x80000000 && right <= 0x7fffffff && top <= 0x7fffffff;
