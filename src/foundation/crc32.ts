import * as zlib from 'node:zlib';

const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function crcByTable(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Continues the checksum of the bytes before, which starts at 0. */
export function crc32(bytes: Uint8Array, before: number): number {
  // zlib.crc32 is missing before Node 20.15, and forgets `before` when it is given no memory at all.
  return typeof zlib.crc32 === 'function' && bytes.length > 0 ? zlib.crc32(bytes, before) : crcByTable(bytes, before);
}
