import { constants, deflateRawSync } from 'node:zlib';
import { crc32 } from './crc32.js';

const HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255]);

/**
 * Gzips block by block, synchronously, which Node's streams cannot. The result is one gzip member, because some
 * readers stop after the first.
 */
export class GzipFrame {
  private crc = 0;
  private length = 0;

  /** The next bytes of the gzip file. Only the last block may be empty. */
  pack(block: Uint8Array, last: boolean): Buffer {
    const parts = this.length === 0 ? [HEADER] : [];
    parts.push(deflateRawSync(block, { finishFlush: last ? constants.Z_FINISH : constants.Z_SYNC_FLUSH }));
    this.crc = crc32(block, this.crc);
    this.length += block.length;
    if (last) {
      const trailer = Buffer.alloc(8);
      trailer.writeUInt32LE(this.crc, 0);
      trailer.writeUInt32LE(this.length % 2 ** 32, 4);
      parts.push(trailer);
    }
    return Buffer.concat(parts);
  }
}
