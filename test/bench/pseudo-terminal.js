import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const PROGRAM = resolve('dist/cli.js');

const STATUS_QUERY = '\x1b[5n';
const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** The built program on a pseudo-terminal from script(1), behind a link of so many bytes a second. */
export class PseudoTerminal {
  /** When each piece of output arrived, and its text. */
  arrivals = [];
  pid;
  #linkFreeAt = 0;

  constructor(args, { env, columns = 200, rows = 50, bytesPerSecond = Infinity }) {
    const command = `stty cols ${columns} rows ${rows}; echo "pid $$."; exec ${[process.execPath, PROGRAM, ...args].map(quoted).join(' ')}`;
    this.child = spawn('script', ['-qfec', command, '/dev/null'], {
      env: {
        PATH: process.env.PATH,
        SHELL: '/bin/sh',
        LANG: 'C.UTF-8',
        TERM: 'xterm-256color',
        COLORTERM: 'truecolor',
        ...env,
      },
    });
    this.ended = new Promise((done) => this.child.on('exit', done));
    this.child.stdin.on('error', () => undefined);
    this.child.stdout.setEncoding('utf8').on('data', (text) => {
      this.#linkFreeAt =
        Math.max(this.#linkFreeAt, performance.now()) + (1000 * Buffer.byteLength(text)) / bytesPerSecond;
      if (bytesPerSecond === Infinity) this.#arrive(text);
      else setTimeout(() => this.#arrive(text), this.#linkFreeAt - performance.now());
    });
  }

  #arrive(text) {
    const pid = this.pid === undefined && /pid (\d+)\./.exec(text);
    if (pid) [this.pid, this.startedAt] = [Number(pid[1]), performance.now()];
    this.arrivals.push({ at: performance.now(), text });
    this.type('\x1b[0n'.repeat(text.split(STATUS_QUERY).length - 1));
  }

  /** Forgets the output so far, types, and gives the time. */
  press(keys) {
    this.arrivals = [];
    this.type(keys);
    return performance.now();
  }

  type(keys) {
    if (keys !== '') this.child.stdin.write(keys);
  }

  get bytes() {
    return this.arrivals.reduce((sum, { text }) => sum + Buffer.byteLength(text), 0);
  }

  /** The time at which the output first matched. */
  async waitFor(pattern, seconds = 120) {
    for (const end = performance.now() + seconds * 1000; performance.now() < end; await sleep(2)) {
      let text = '';
      const arrival = this.arrivals.find((each) => pattern.test((text = text.slice(-200) + each.text)));
      if (arrival) return arrival.at;
    }
    throw new Error(`${pattern} did not appear`);
  }

  /** The time of the last output, once none has come for a while. */
  async settle(quietMs) {
    const since = performance.now();
    while (performance.now() - Math.max(since, this.#linkFreeAt, this.arrivals.at(-1)?.at ?? 0) < quietMs)
      await sleep(10);
    return this.arrivals.at(-1)?.at;
  }

  /** From /proc, in megabytes: VmRSS now, or VmHWM at its peak. */
  memory(field) {
    return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${this.pid}/status`, 'utf8'))[1]) / 1024;
  }

  cpuTicks() {
    const fields = readFileSync(`/proc/${this.pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return Number(fields[11]) + Number(fields[12]);
  }

  async kill() {
    try {
      process.kill(this.pid, 'SIGKILL');
    } catch {
      this.child.kill('SIGKILL');
    }
    await this.ended;
  }
}
