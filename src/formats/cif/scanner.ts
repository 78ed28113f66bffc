import { decodeFileString } from '../../foundation/file-string.js';
import { type ByteSource, ReadBuffer } from '../byte-source.js';

/** A fault at the scanner's line. */
export class CifFault extends Error {}

const WINDOW_BYTES = 1 << 20;
const MAX_WORD_BYTES = 65_000;
const MAX_NUMBER = Number.MAX_SAFE_INTEGER;
const END_OF_FILE = -1;
const [NEWLINE, SPACE, QUOTE, APOSTROPHE, OPEN, CLOSE, MINUS, DOT, ZERO, SEMICOLON, BACKSLASH] =
  Buffer.from('\n "\'()-.0;\\');
const CONTROL_ESCAPES = new Map(Object.entries({ n: 0x0a, r: 0x0d, t: 0x09 }));

const isOctal = (byte: number): boolean => byte >= 0x30 && byte <= 0x37;
const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
const isCapital = (byte: number): boolean => byte >= 0x41 && byte <= 0x5a;

/** CIF's tokens, read through a window on the file. Small letters and most punctuation are blanks. */
export class CifScanner {
  line = 1;
  private bytes: Buffer = Buffer.alloc(0);
  private base = 0;
  private at = 0;
  private readonly buffer = new ReadBuffer();
  private readonly wordBytes = Buffer.alloc(MAX_WORD_BYTES);

  constructor(private readonly source: ByteSource) {}

  get position(): number {
    return this.base + this.at;
  }

  /** Takes the next character that is neither a blank nor in a comment. */
  letter(): string {
    this.skipBlanks();
    return String.fromCharCode(this.take());
  }

  /** Takes a digit that follows at once, as in the extension "94". */
  attachedDigit(): string {
    return isDigit(this.peek()) ? String.fromCharCode(this.take()) : '';
  }

  /** Capitals, too, may stand between numbers. */
  hasNumber(): boolean {
    while (isCapital(this.skipBlanks())) this.take();
    return isDigit(this.peek()) || this.peek() === MINUS;
  }

  integer(): number {
    const negative = this.hasNumber() && this.peek() === MINUS;
    if (negative) this.take();
    if (!isDigit(this.peek())) throw this.fault('a number is missing');
    let value = 0;
    while (isDigit(this.peek())) value = value * 10 + (this.take() - ZERO);
    if (value > MAX_NUMBER) throw new CifFault('a number is too large');
    if (this.peek() === DOT) {
      this.take();
      if (isDigit(this.peek())) throw new CifFault('a number is not whole');
    }
    return negative ? 0 - value : value;
  }

  natural(): number {
    const value = this.integer();
    if (value < 0) throw new CifFault(`${value} stands where a number cannot be negative`);
    return value;
  }

  /** The text up to the next space or semicolon, or between quotes, where a backslash starts an escape. */
  word(): string {
    while (this.peek() <= SPACE) this.take();
    const quote = this.peek() === QUOTE || this.peek() === APOSTROPHE ? this.take() : undefined;
    let length = 0;
    while (quote ? this.peek() !== quote : this.peek() > SPACE && this.peek() !== SEMICOLON) {
      if (length === MAX_WORD_BYTES) throw new CifFault(`a name or label is longer than ${MAX_WORD_BYTES} bytes`);
      const byte = this.take();
      this.wordBytes[length++] = quote && byte === BACKSLASH ? this.escaped() : byte;
    }
    if (quote) this.take();
    const word = decodeFileString(this.wordBytes, 0, length);
    if (word.includes('\0')) throw new CifFault('a name or label holds a NUL character');
    return word;
  }

  /** The rest of an L command, also where it is spelled "Layer". */
  layerName(): string {
    const take = (pattern: RegExp): string => {
      let text = '';
      while (pattern.test(String.fromCharCode(this.peek()))) {
        if (text.length === MAX_WORD_BYTES) throw new CifFault(`a layer name is longer than ${MAX_WORD_BYTES} bytes`);
        text += String.fromCharCode(this.take());
      }
      return text;
    };
    const attached = take(/[a-z]/);
    const gap = take(/[\s,]/);
    const rest = take(/[^\0- ;()\uffff]/);
    const name = attached === 'ayer' || (gap && rest) ? rest : attached + rest;
    if (name === '') throw this.fault('a layer name is missing');
    return decodeFileString(Buffer.from(name, 'latin1'));
  }

  endCommand(): void {
    if (this.skipBlanks() !== SEMICOLON) throw this.fault('a semicolon is missing');
    this.take();
  }

  skipCommand(): void {
    while (this.take() !== SEMICOLON);
  }

  /** KLayout writes \n, \r, \t and three octal digits. Any other character stands for itself. */
  private escaped(): number {
    const byte = this.take();
    if (!isOctal(byte)) return CONTROL_ESCAPES.get(String.fromCharCode(byte)) ?? byte;
    let value = byte - ZERO;
    for (let digits = 1; digits < 3 && value < 0o40 && isOctal(this.peek()); digits++) {
      value = value * 8 + (this.take() - ZERO);
    }
    return value;
  }

  private fault(cause: string): CifFault {
    return new CifFault(this.peek() === END_OF_FILE ? 'the file is cut off' : cause);
  }

  /** Returns the byte that follows them. */
  private skipBlanks(): number {
    for (;;) {
      const byte = this.peek();
      if (isDigit(byte) || isCapital(byte) || byte === MINUS || byte === SEMICOLON) return byte;
      if (byte === CLOSE) throw new CifFault('a comment is closed that was not opened');
      if (this.take() === OPEN) this.skipComment();
    }
  }

  private skipComment(): void {
    const { line } = this;
    for (let depth = 1; depth > 0;) {
      if (this.peek() === END_OF_FILE) throw new CifFault(`the comment from line ${line} is cut off`);
      const byte = this.take();
      if (byte === OPEN) depth++;
      else if (byte === CLOSE) depth--;
    }
  }

  private peek(): number {
    if (this.at === this.bytes.length) {
      if (this.position >= this.source.size) return END_OF_FILE;
      this.base = this.position;
      this.at = 0;
      this.bytes = this.source.read(this.base, WINDOW_BYTES, this.buffer);
    }
    return this.bytes[this.at];
  }

  private take(): number {
    const byte = this.peek();
    if (byte === END_OF_FILE) throw new CifFault('the file is cut off');
    if (byte === NEWLINE) this.line++;
    this.at++;
    return byte;
  }
}
