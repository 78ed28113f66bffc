// GDSII's own encodings of reals, strings and dates.
import { decodeFileString } from '../../foundation/file-string.js';

const POWERS_OF_16 = Float64Array.from({ length: 128 }, (_, exponent) => 16 ** (exponent - 64));

/** A sign bit, a power of 16 in excess 64, and a 56-bit fraction. */
export function readReal(view: DataView, at: number): number {
  const high = view.getUint32(at);
  const fraction = (high & 0xffffff) / 2 ** 24 + view.getUint32(at + 4) / 2 ** 56;
  const size = fraction * POWERS_OF_16[(high >>> 24) & 0x7f];
  return high >>> 31 ? 0 - size : size;
}

export function writeReal(view: DataView, at: number, value: number): void {
  let fraction = Math.abs(value);
  let exponent = fraction === 0 ? 0 : 64;
  for (; fraction >= 1 && exponent < 127; exponent++) fraction /= 16;
  for (; fraction < 1 / 16 && exponent > 0; exponent--) fraction *= 16;
  const high = Math.min(fraction * 2 ** 24, 2 ** 24 - 2 ** -29);
  view.setUint32(at, (value < 0 ? 0x80000000 : 0) + exponent * 2 ** 24 + Math.floor(high));
  view.setUint32(at + 4, (high % 1) * 2 ** 32);
}

/** Strings end at the first NUL, which pads them to an even length. */
export function readString(bytes: Buffer, start: number, end: number): string {
  let stop = start;
  while (stop < end && bytes[stop] !== 0) stop++;
  return decodeFileString(bytes, start, stop);
}

/** Year, month, day, hour, minute, second, in local time. Old tools count years from 1900 or 2000. */
export function readDate(view: DataView, at: number): Date | undefined {
  const [year, month, day, ...time] = Array.from({ length: 6 }, (_, field) => view.getInt16(at + field * 2));
  if (month < 1 || month > 12 || day < 1 || day > 31 || year < 0) return undefined;
  return new Date(year < 70 ? year + 2000 : year < 1900 ? year + 1900 : year, month - 1, day, ...time);
}

export function dateFields(date: Date | undefined): number[] {
  if (!date) return [0, 0, 0, 0, 0, 0];
  return [
    date.getFullYear(),
    date.getMonth() + 1,
    date.getDate(),
    date.getHours(),
    date.getMinutes(),
    date.getSeconds(),
  ];
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
