import { writeSync } from 'node:fs';
import type { Writable } from 'node:stream';

export interface Output extends Writable {
  readonly columns?: number;
  readonly rows?: number;
  readonly fd?: number;
  /** Node makes writes to a terminal block, and offers no public way back. */
  readonly _handle?: { setBlocking?(blocking: boolean): unknown } | null;
}

const STATUS_QUERY = '\x1b[5n';
export const STATUS_REPLY = /^\[[03]n$/;
/** This much may be sent without asking whether it arrived. */
const UNCHECKED_BYTES = 2048;
/** An answer is given up after this long, plus the time the data takes at the slowest rate. */
const PATIENCE_MS = 2000;
const SLOWEST_BYTES_PER_MS = 10;
/** How long a terminal that has never answered is given to do so, before leaving it. */
const FIRST_ANSWER_MS = 500;

/**
 * The way to the terminal. Buffers in the kernel and in sshd hide how far behind it is, so a status query follows
 * every large write, and the answer tells that all before it has arrived.
 */
export class Link {
  private unanswered = 0;
  private uncheckedBytes = 0;
  private answers = false;
  private firstAsked: number | undefined;
  private giveUp: NodeJS.Timeout | undefined;
  private onSettled: (() => void) | undefined;

  /** `onProgress` is called when there may be room for more. */
  constructor(
    private readonly output: Output,
    private readonly onProgress: () => void,
  ) {}

  get awaitsAnswer(): boolean {
    return this.answers && this.unanswered > 0;
  }

  hasRoomFor(bytes: number): boolean {
    return this.output.writableLength === 0 && (!this.awaitsAnswer || this.uncheckedBytes + bytes <= UNCHECKED_BYTES);
  }

  /** Without blocking, a stalled link leaves keys and signals working. */
  setBlocking(blocking: boolean): void {
    this.output._handle?.setBlocking?.(blocking);
  }

  send(text: string): void {
    this.uncheckedBytes += Buffer.byteLength(text);
    if (this.answers && this.uncheckedBytes > UNCHECKED_BYTES) this.ask(text);
    else this.write(text);
  }

  /** Sends the text and a status query. Replies come in order, so its answer is the last. */
  ask(text: string): void {
    this.unanswered++;
    this.firstAsked ??= performance.now();
    clearTimeout(this.giveUp);
    if (this.answers) {
      const wait = PATIENCE_MS + this.uncheckedBytes / SLOWEST_BYTES_PER_MS;
      this.giveUp = setTimeout(() => this.settle(this.unanswered), wait).unref();
    }
    this.uncheckedBytes = 0;
    this.write(text + STATUS_QUERY);
  }

  answered(): void {
    this.answers = true;
    this.settle(1);
  }

  /** Sends the last text and waits a while for the answers still owed, which would otherwise reach the shell. */
  async finish(text: string): Promise<void> {
    this.write(text);
    const firstAnswerDue = (this.firstAsked ?? 0) + FIRST_ANSWER_MS - performance.now();
    if (!this.answers && firstAnswerDue <= 0) this.unanswered = 0;
    if (!this.isSettled()) {
      await new Promise<void>((resolve) => {
        const wait = this.answers || this.unanswered === 0 ? PATIENCE_MS : firstAnswerDue;
        const timer = setTimeout(resolve, wait);
        this.onSettled = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
    this.abandon();
  }

  /** For a process that is about to die: the text goes ahead of whatever is queued. */
  finishAtOnce(text: string): void {
    this.setBlocking(true);
    const cancelSequence = '\x18\x1b\\';
    if (this.output.fd !== undefined && this.output.writableLength > 0)
      writeSync(this.output.fd, cancelSequence + text);
    else this.output.write(text);
  }

  /** Stops waiting for answers. */
  abandon(): void {
    clearTimeout(this.giveUp);
    this.unanswered = this.uncheckedBytes = 0;
    this.onSettled?.();
    this.onSettled = undefined;
  }

  private isSettled(): boolean {
    return this.unanswered === 0 && this.output.writableLength === 0;
  }

  private settle(count: number): void {
    this.unanswered = Math.max(0, this.unanswered - count);
    if (this.unanswered === 0) clearTimeout(this.giveUp);
    this.progress();
  }

  private write(text: string): void {
    if (text) this.output.write(text, () => this.progress());
  }

  private progress(): void {
    if (this.isSettled()) this.onSettled?.();
    this.onProgress();
  }
}
