import type { EventEmitter } from 'node:events';
import type { Readable } from 'node:stream';
import type { Capabilities } from './capabilities.js';
import { hangUpGuard } from './hang-up.js';
import { InputParser, type InputEvent } from './input-parser.js';
import type { Key } from './keys.js';
import { Link, STATUS_REPLY, type Output } from './link.js';
import { Probe, type Report } from './probe.js';
import { Screen, type Frame } from './screen.js';
import { RESET } from './style-codes.js';

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
export type EndReason = (typeof ENDING_SIGNALS)[number] | 'disconnected';

export interface TerminalOptions {
  readonly capabilities: Capabilities;
  readonly stdin?: Readable & { setRawMode?(raw: boolean): unknown };
  readonly stdout?: Output;
  readonly process?: EventEmitter & { readonly pid: number; kill(pid: number, signal: NodeJS.Signals): unknown };
  /** Whether an Alt key means something now; if not, it arrives as Esc and the plain key. */
  isBound(name: string): boolean;
  onKey(key: Key): void;
  /** Present a frame of the new size. */
  onResize(columns: number, rows: number): void;
  /** All that the terminal has told so far. */
  onReport(report: Report): void;
  /** Called once. The terminal is being restored; await `close` before exiting. */
  onEnd(reason: EndReason): void;
}

/** Alternate screen, hidden cursor, no autowrap. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
/** Clears first, for terminals without an alternate screen. */
const LEAVE = `${RESET}\x1b[H\x1b[J\x1b[?7h\x1b[?25h\x1b[?1049l`;
const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';
/** A longer update is shown all at once where the terminal can. */
const SYNCHRONIZED_LENGTH = 1024;
/** How long a lone Esc waits for the rest of a sequence; longer when one is expected or has clearly begun. */
const ESCAPE_MS = 25;
const SEQUENCE_MS = 300;

/** The full-screen session: keys in, frames out, and the terminal left as it was found. */
export class Terminal {
  private readonly stdin;
  private readonly stdout: Output;
  private readonly process;
  private readonly parser: InputParser;
  private readonly link: Link;
  private readonly screen: Screen;
  private state: 'outside' | 'inside' | 'leaving' = 'outside';
  private closed = false;
  private left = Promise.resolve();
  private readonly listening: (() => void)[] = [];
  private readonly probe = new Probe((queries) => {
    if (this.state !== 'inside') return;
    this.link.ask(queries);
    this.redraw();
  });
  private escapeTimer: NodeJS.Timeout | undefined;
  private makeFrame: (() => Frame) | undefined;
  private frameDue = false;
  private drawScheduled = false;
  /** The size of the update that last found no room, to save making frames that cannot be sent. */
  private heldBytes = 0;

  constructor(private readonly options: TerminalOptions) {
    this.stdin = options.stdin ?? process.stdin;
    this.stdout = options.stdout ?? process.stdout;
    this.process = options.process ?? process;
    this.parser = new InputParser((name) => options.isBound(name));
    this.link = new Link(this.stdout, () => this.scheduleDraw());
    this.screen = new Screen(options.capabilities);
  }

  get columns(): number {
    return this.stdout.columns || 80;
  }

  get rows(): number {
    return this.stdout.rows || 24;
  }

  /** Takes over the terminal and asks about it, without waiting for the answers. */
  enter(): void {
    // These stay for good: a dead terminal also fails the writes that restore it.
    this.stdin.on('error', () => this.end('disconnected'));
    this.stdout.on('error', () => this.end('disconnected'));
    this.process.on('exit', hangUpGuard());
    this.takeOver();
    this.probe.start(this.options.capabilities);
  }

  /** Shows a frame as soon as the link has room. Only the latest `makeFrame` is called, perhaps more than once. */
  present(makeFrame: () => Frame): void {
    this.makeFrame = makeFrame;
    this.frameDue = true;
    this.scheduleDraw();
  }

  /** Draws everything afresh. */
  redraw(): void {
    this.screen.invalidate();
    if (this.makeFrame) this.present(this.makeFrame);
  }

  /** Stops as Ctrl+Z does, and comes back when continued. */
  async suspend(): Promise<void> {
    if (this.state !== 'inside') return;
    await this.leave();
    if (this.closed) return;
    // The whole process group, or a parent such as npm would keep the shell waiting. The call returns once we are
    // continued, or at once where there is no job control.
    this.process.kill(0, 'SIGTSTP');
    this.takeOver();
    // The window may have changed meanwhile.
    this.process.kill(this.process.pid, 'SIGWINCH');
  }

  /** Restores the terminal. Safe to call again. */
  close(): Promise<void> {
    this.closed = true;
    return this.leave();
  }

  private takeOver(): void {
    this.state = 'inside';
    this.listen(this.stdin, 'data', (bytes) => this.read(Buffer.from(bytes)));
    this.listen(this.stdin, 'end', () => this.end('disconnected'));
    this.listen(this.stdout, 'resize', () => this.resized());
    for (const signal of ENDING_SIGNALS) this.listen(this.process, signal, () => this.end(signal));
    this.listen(this.process, 'SIGTSTP', () => void this.suspend());
    this.listen(this.process, 'SIGCONT', () => this.continued());
    // Node emits this before it prints an uncaught error, too.
    this.listen(this.process, 'exit', () => this.leaveAtOnce());
    this.setUp();
    this.stdin.resume();
  }

  private setUp(): void {
    this.stdin.setRawMode?.(true);
    this.link.setBlocking(false);
    this.link.send(ENTER);
    this.redraw();
  }

  /** After a stop that could not be caught, the shell has set the terminal its own way. */
  private continued(): void {
    if (this.state !== 'inside') return;
    this.stdin.setRawMode?.(false);
    this.setUp();
  }

  private listen(emitter: EventEmitter, event: string, listener: (data: Buffer) => void): void {
    emitter.prependListener(event, listener);
    this.listening.push(() => emitter.off(event, listener));
  }

  private leave(): Promise<void> {
    if (this.state === 'inside') {
      this.state = 'leaving';
      this.left = this.link.finish(this.screen.removeImage() + LEAVE).then(() => this.release());
    }
    return this.left;
  }

  private leaveAtOnce(): void {
    try {
      if (this.state === 'inside' || this.stdout.writableLength > 0) {
        this.link.finishAtOnce(this.screen.removeImage() + LEAVE);
      }
    } catch {
      // The terminal is gone, and with it the need to restore it.
    }
    this.closed = true;
    this.release();
  }

  private release(): void {
    this.state = 'outside';
    clearTimeout(this.escapeTimer);
    this.link.abandon();
    if (this.stdout.writableLength === 0) this.link.setBlocking(true);
    this.stdin.setRawMode?.(false);
    this.stdin.pause();
    for (const stop of this.listening.splice(0)) stop();
  }

  private end(reason: EndReason): void {
    const first = !this.closed;
    void this.close();
    if (reason === 'disconnected') this.link.abandon();
    if (first) this.options.onEnd(reason);
  }

  private resized(): void {
    if (this.state !== 'inside') return;
    this.screen.invalidate();
    this.probe.resized();
    this.options.onResize(this.columns, this.rows);
  }

  private read(bytes: Buffer): void {
    clearTimeout(this.escapeTimer);
    this.escapeTimer = undefined;
    this.dispatch(this.parser.push(bytes));
    if (this.parser.waiting === 0) return;
    const wait = this.parser.waiting > 2 || this.link.awaitsAnswer ? SEQUENCE_MS : ESCAPE_MS;
    // After a busy spell timers run before input is read, so the rest of a sequence gets one more turn to arrive.
    const timer = setTimeout(
      () => setImmediate(() => this.escapeTimer === timer && this.dispatch(this.parser.flush())),
      wait,
    );
    this.escapeTimer = timer;
  }

  private dispatch(events: Iterable<InputEvent>): void {
    for (const event of events) {
      if (event.type === 'reply') this.replied(event.body);
      else if (this.state === 'inside') this.options.onKey(event);
    }
  }

  private replied(body: string): void {
    if (STATUS_REPLY.test(body)) return this.link.answered();
    if (!this.probe.receive(body, this.columns, this.rows)) return;
    this.screen.learn(this.probe.report);
    if (!this.closed) this.options.onReport(this.probe.report);
  }

  private scheduleDraw(): void {
    if (this.drawScheduled || !this.frameDue) return;
    this.drawScheduled = true;
    setImmediate(() => {
      this.drawScheduled = false;
      this.draw();
    });
  }

  private draw(): void {
    if (this.state !== 'inside' || !this.makeFrame || !this.link.hasRoomFor(this.heldBytes)) return;
    this.frameDue = false;
    const { text, commit } = this.screen.plan(this.makeFrame());
    if (this.state !== 'inside') return;
    this.heldBytes = Buffer.byteLength(text);
    if (!this.link.hasRoomFor(this.heldBytes)) {
      this.frameDue = true;
      return;
    }
    this.heldBytes = 0;
    commit();
    const atOnce = text.length > SYNCHRONIZED_LENGTH && this.options.capabilities.queries !== 'status';
    this.link.send(atOnce ? BEGIN_UPDATE + text + END_UPDATE : text);
  }
}
