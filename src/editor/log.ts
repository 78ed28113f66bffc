import { printableLines } from '../foundation/file-string.js';

export type LogKind = 'command' | 'output' | 'warning' | 'error';

export interface LogLine {
  readonly kind: LogKind;
  /** One line, safe for a terminal. */
  readonly text: string;
}

export const LOG_TONES = { command: 'dim', output: undefined, warning: 'warning', error: 'error' } as const;

const MOST_LINES = 10_000;

/** Everything that commands said. */
export class Log {
  lines: LogLine[] = [];
  /** What was said since the last key, shown until the next one. */
  recent: LogLine[] = [];
  /** Without a screen, lines go here instead. */
  sink: ((line: LogLine) => void) | undefined;

  say(text: string, kind: LogKind = 'output'): void {
    for (const part of printableLines(text.replaceAll('\t', '    ')).split('\n')) {
      const line = { kind, text: part };
      if (this.sink) {
        this.sink(line);
        continue;
      }
      if (this.lines.push(line) >= 2 * MOST_LINES) this.lines = this.lines.slice(-MOST_LINES);
      if (kind !== 'command' && this.recent.push(line) >= 2 * MOST_LINES) this.recent = this.recent.slice(-MOST_LINES);
    }
  }

  warn(text: string): void {
    this.say(text, 'warning');
  }
}
