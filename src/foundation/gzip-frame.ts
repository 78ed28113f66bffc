import { constants, deflateRawSync } from 'node:zlib';

const HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255]);

// zlib.crc32 is missing before Node 20.15.
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/**
 * Gzips block by block, synchronously, which Node's streams cannot. The result is one gzip member, because some
 * readers stop after the first.
 */
export class GzipFrame {
  private crc = -1;
  private length = 0;

  /** The next bytes of the gzip file. Only the last block may be empty. */
  pack(block: Uint8Array, last: boolean): Buffer {
    const parts = this.length === 0 ? [HEADER] : [];
    parts.push(deflateRawSync(block, { finishFlush: last ? constants.Z_FINISH : constants.Z_SYNC_FLUSH }));
    let crc = this.crc;
    for (let at = 0; at < block.length; at++) crc = CRC_TABLE[(crc ^ block[at]) & 255] ^ (crc >>> 8);
    this.crc = crc;
    this.length += block.length;
    if (last) {
      const trailer = Buffer.alloc(8);
      trailer.writeInt32LE(~crc, 0);
      trailer.writeUInt32LE(this.length % 2 ** 32, 4);
      parts.push(trailer);
    }
    return Buffer.concat(parts);
  }
}
