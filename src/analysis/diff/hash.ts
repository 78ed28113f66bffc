const scratch = new Float64Array(1);
const scratchWords = new Int32Array(scratch.buffer);

let outline = new Int32Array(64);

const swapHalves = (word: number): number => (word << 16) | (word >>> 16);

/** Room for the corners given to `addOutline`, valid until the next call. */
export function outlineRoom(corners: number): Int32Array {
  if (outline.length < corners * 2) outline = new Int32Array(corners * 4);
  return outline;
}

/** A running 64-bit hash in two words, so that hashing allocates nothing. */
export class Hash {
  low = 0;
  high = 0;

  start(low: number, high = 0): this {
    this.low = low;
    this.high = high;
    return this;
  }

  /** Takes the low 32 bits of a whole number. */
  add(value: number): this {
    let low = Math.imul(this.low ^ value, 0x85ebca6b);
    let high = Math.imul((this.high + value + 0x3c6ef372) | 0, 0x27d4eb2f);
    low = Math.imul(low ^ (low >>> 15), 0xc2b2ae35);
    high = Math.imul(high ^ (high >>> 13), 0x9e3779b1);
    this.high = high ^ (high >>> 16) ^ low;
    this.low = ((low ^ (low >>> 16)) + high) | 0;
    return this;
  }

  addReal(value: number): this {
    scratch[0] = value + 0;
    return this.add(scratchWords[0]).add(scratchWords[1]);
  }

  addText(text: string): this {
    for (let at = 0; at < text.length; at++) this.add(text.charCodeAt(at));
    return this.add(text.length);
  }

  /** Adds a closed outline of x and y in turn, whichever corner it starts at and whichever way it runs. */
  addOutline(xy: Int32Array, corners: number): this {
    const { low, high } = this;
    let forthLow = 0;
    let forthHigh = 0;
    let backLow = 0;
    let backHigh = 0;
    this.start(1)
      .add(xy[corners * 2 - 2])
      .add(xy[corners * 2 - 1]);
    for (let at = 0; at < corners * 2; at += 2) {
      const fromLow = this.low;
      const fromHigh = this.high;
      this.start(1)
        .add(xy[at])
        .add(xy[at + 1]);
      forthLow = (forthLow + Math.imul(fromLow, this.high | 1)) | 0;
      backLow = (backLow + Math.imul(this.low, fromHigh | 1)) | 0;
      forthHigh = (forthHigh + Math.imul(swapHalves(fromHigh), swapHalves(this.low) | 1)) | 0;
      backHigh = (backHigh + Math.imul(swapHalves(this.high), swapHalves(fromLow) | 1)) | 0;
    }
    this.start(low, high);
    return forthLow < backLow ? this.add(forthLow).add(forthHigh) : this.add(backLow).add(backHigh);
  }

  /** 53 of the bits, as a key for a Map. */
  get key(): number {
    return (this.high >>> 11) * 2 ** 32 + (this.low >>> 0);
  }
}
