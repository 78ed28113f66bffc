import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { fileError, ReticleError, systemCode } from './error.js';

/** Just under the longest string that V8 can hold. */
const MAX_MEGABYTES = 500;
const MAX_BYTES = MAX_MEGABYTES * 2 ** 20;
const SAMPLE_BYTES = 4096;
/** What Windows-1252 puts at 0x80 to 0x9f. Node's TextDecoder gets these wrong in some versions. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Reads text however it was saved: UTF-8, UTF-16 or Windows-1252, gzipped or not. Lines end in "\n". */
export function readTextFile(path: string): string {
  const stored = readBytes(path);
  const text = decode(stored[0] === 0x1f && stored[1] === 0x8b ? gunzip(path, stored) : stored);
  if (text.includes('\0')) throw new ReticleError(`${path}: not a text file: it holds binary data`);
  return text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}

function tooLarge(path: string): ReticleError {
  return new ReticleError(`${path}: too large for a text file: the limit is ${MAX_MEGABYTES} MB`);
}

/** Counts as it reads, since a pipe or a device has no size and may never end. */
function readBytes(path: string): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const { size } = fstatSync(descriptor);
    if (size > MAX_BYTES) throw tooLarge(path);
    let bytes = Buffer.allocUnsafe(size + SAMPLE_BYTES);
    for (let length = 0; length <= MAX_BYTES;) {
      if (length === bytes.length) bytes = Buffer.concat([bytes], Math.min(2 * length, MAX_BYTES + 1));
      const count = readSync(descriptor, bytes, length, bytes.length - length, null);
      if (count === 0) return bytes.subarray(0, length);
      length += count;
    }
    throw tooLarge(path);
  } catch (error) {
    throw fileError(path, 'read', error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function gunzip(path: string, bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_BYTES });
  } catch (error) {
    if (systemCode(error) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(path);
    throw new ReticleError(`${path}: the gzip data is damaged or cut off`, { cause: error });
  }
}

function decode(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order) {
    const units = bytes.subarray(0, bytes.length - (bytes.length % 2));
    return (order === 'big' ? units.swap16() : units).toString('utf16le');
  }
  const body = bytes.toString('hex', 0, 3) === 'efbbbf' ? bytes.subarray(3) : bytes;
  if (isUtf8(body)) return body.toString('utf8');
  return body.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
}

/** Without a byte-order mark, UTF-16 shows in the zero byte beside each ASCII character. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const length = Math.min(bytes.length, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let at = 0; at < length; at++) if (bytes[at] === 0) zeros[at % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= length / 8) return undefined;
  return zeros[0] > zeros[1] ? 'big' : 'little';
}
