// The whole program in a terminal emulator.
import { EventEmitter } from 'node:events';
import { PassThrough, Writable } from 'node:stream';
import { onTestFinished, vi } from 'vitest';
import { Browser, type BrowserOptions, type Ending } from '../../src/cli/browse/browser.js';
import { keyBytes } from '../terminal/key-bytes.js';
import { Emulator } from '../terminal/emulator.js';

export const XTERM_ENV = { TERM: 'xterm-256color', COLORTERM: 'truecolor', LANG: 'C.UTF-8' };

/** A reply that means nothing. After an Esc it shows at once that no sequence follows. */
const NOTHING = '\x1b[?0u';

/** Text in which named keys stand in square brackets: `b0,0[Enter]`. */
export function keysOf(text: string): string[] {
  return [...text.matchAll(/\[([A-Z][\w+]+)\]|./gsu)].map(([character, name]) =>
    name === 'Esc' ? `\x1b${NOTHING}` : name ? keyBytes(name) : character,
  );
}

type Options = Partial<BrowserOptions> & { readonly size?: [columns: number, rows: number] };

export class Screen {
  readonly browser: Browser;
  readonly emulator: Emulator;
  readonly process = Object.assign(new EventEmitter(), { pid: process.pid, kill: vi.fn() });
  readonly ended: Promise<Ending>;
  /** Everything that was sent to the terminal. */
  written = '';
  isRunning = true;
  private readonly stdin = new PassThrough();
  private readonly stdout;

  private constructor({ size: [columns, rows] = [80, 24], ...options }: Options) {
    this.emulator = new Emulator(columns, rows);
    const write = (chunk: Buffer, _: unknown, done: () => void): void => {
      this.written += chunk;
      void this.emulator.write(String(chunk));
      done();
    };
    this.stdout = Object.assign(new Writable({ write }), { columns, rows });
    this.emulator.terminal.onData((reply) => this.stdin.write(reply));
    const { stdin, stdout, process } = this;
    this.browser = new Browser({ file: 'chip.gds', env: XTERM_ENV, stdin, stdout, process, ...options });
    this.ended = this.browser.run().finally(() => (this.isRunning = false));
    const over = this.ended.catch(() => undefined);
    onTestFinished(async () => {
      process.emit('SIGTERM');
      await over;
    });
  }

  static async open(options: Options = {}): Promise<Screen> {
    const screen = new Screen(options);
    await screen.settle();
    return screen;
  }

  get editor() {
    return this.browser.session.editor;
  }

  get lines(): string[] {
    const { buffer, rows } = this.emulator.terminal;
    return Array.from({ length: rows }, (_, row) => buffer.active.getLine(row)!.translateToString().trimEnd());
  }

  get text(): string {
    return this.lines.join('\n');
  }

  get title(): string {
    return this.lines[0];
  }

  get status(): string {
    return this.lines.at(-2)!;
  }

  get lastLine(): string {
    return this.lines.at(-1)!;
  }

  /** The text as running words, however it was wrapped. */
  get words(): string {
    return this.text.replace(/[\s\u2500-\u257f\u2800-\u28ff]+/g, ' ');
  }

  /** In one read, and without waiting. */
  send(bytes: string): void {
    this.stdin.write(bytes);
  }

  /** All in one read. Gives the words on the screen afterwards. */
  async type(text: string): Promise<string> {
    this.send(keysOf(text).join(''));
    await this.settle();
    return this.words;
  }

  command(line: string): Promise<string> {
    return this.type(`:${line}[Enter]`);
  }

  async resize(columns: number, rows: number): Promise<void> {
    await this.emulator.write('');
    this.emulator.terminal.resize(columns, rows);
    Object.assign(this.stdout, { columns, rows }).emit('resize');
    await this.settle();
  }

  /** As when the connection drops. */
  async hangUp(): Promise<void> {
    this.process.emit('SIGHUP');
    await this.ended;
  }

  /** Until the keys have had their effect and the terminal shows it. */
  async settle(): Promise<void> {
    for (let length = -1; length !== this.written.length || (this.isRunning && /drawing[….]/.test(this.title));) {
      length = this.written.length;
      await new Promise(setImmediate);
      await this.browser.keys.settled();
      await this.emulator.write('');
      for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    }
  }
}
