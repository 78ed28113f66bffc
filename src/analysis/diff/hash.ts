const scratch = new Float64Array(1);
const scratchWords = new Int32Array(scratch.buffer);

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

  /** Adds a closed outline, whichever corner it starts at and whichever way it runs. */
  addOutline(corners: number, x: (corner: number) => number, y: (corner: number) => number): this {
    const { low, high } = this;
    let [forthLow, forthHigh, backLow, backHigh] = [0, 0, 0, 0];
    let fromX = x(corners - 1);
    let fromY = y(corners - 1);
    for (let corner = 0; corner < corners; corner++) {
      const toX = x(corner);
      const toY = y(corner);
      this.start(1).add(fromX).add(fromY).add(toX).add(toY);
      forthLow = (forthLow + this.low) | 0;
      forthHigh = (forthHigh + this.high) | 0;
      this.start(1).add(toX).add(toY).add(fromX).add(fromY);
      backLow = (backLow + this.low) | 0;
      backHigh = (backHigh + this.high) | 0;
      fromX = toX;
      fromY = toY;
    }
    this.start(low, high);
    return forthLow < backLow ? this.add(forthLow).add(forthHigh) : this.add(backLow).add(backHigh);
  }

  /** 53 of the bits, as a key for a Map. */
  get key(): number {
    return (this.high >>> 11) * 2 ** 32 + (this.low >>> 0);
  }
}
