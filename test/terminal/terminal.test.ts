import { EventEmitter } from 'node:events';
import { PassThrough, Writable } from 'node:stream';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Grid } from '../../src/render/grid.js';
import { Terminal } from '../../src/terminal/terminal.js';
import { XTERM } from './emulator.js';

const ANSWER = '\x1b[0n';
const RESTORED = '\x1b[?7h\x1b[?25h\x1b[?1049l';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => void vi.useRealTimers());

async function turn(): Promise<void> {
  for (let turns = 0; turns < 3; turns++) await new Promise(setImmediate);
}

function session() {
  let written = '';
  const stdin = Object.assign(new PassThrough(), { setRawMode: vi.fn() });
  const stdout = new Writable({
    write(chunk, _, done) {
      written += chunk;
      done();
    },
  });
  const process = Object.assign(new EventEmitter(), { pid: 7, kill: vi.fn() });
  const calls = { onKey: vi.fn(), onResize: vi.fn(), onReport: vi.fn(), onEnd: vi.fn() };
  const terminal = new Terminal({ capabilities: XTERM, stdin, stdout, process, isBound: () => false, ...calls });
  terminal.enter();
  const output = async () => {
    await turn();
    const text = written;
    written = '';
    return text;
  };
  const type = (text: string) => {
    stdin.write(text);
    return output();
  };
  const show = (letter: string, corner = letter) => {
    const grid = new Grid(100, 40);
    grid.glyphs.fill(letter.charCodeAt(0))[0] = corner.charCodeAt(0);
    terminal.present(() => ({ grid }));
    return output();
  };
  return { terminal, stdin, stdout, process, output, type, show, ...calls };
}

it('keeps replies apart from keys, and times out a lone Esc', async () => {
  const { type, onKey, onReport } = session();
  await type(`a\x1b[?62;4c\x1b[6;20;10t${ANSWER}\x1b`);
  expect(onReport).toHaveBeenLastCalledWith({ sixel: true, cellSize: { width: 10, height: 20 } });
  expect(onKey).toHaveBeenCalledTimes(1);
  vi.advanceTimersByTime(50);
  await turn();
  expect(onKey.mock.calls.map(([key]) => key.name)).toEqual(['a', 'Esc']);
});

it('drops stale frames until the last large one has arrived, then idles', async () => {
  const { type, show } = session();
  await type(ANSWER);
  expect(await show('a')).toContain('\x1b[5n');
  expect(await show('a', '+')).toContain('+');
  expect((await show('x')) + (await show('y'))).toBe('');
  const caughtUp = await type(ANSWER);
  expect(caughtUp).toContain('yyy');
  expect(caughtUp).not.toContain('x');
  expect(await type(ANSWER)).toBe('');
  expect(vi.getTimerCount()).toBe(0);
});

it('does not wait for a terminal that never answers', async () => {
  const { show } = session();
  await show('a');
  expect(await show('x')).toContain('xxx');
  expect(vi.getTimerCount()).toBe(0);
});

it('goes on after a lost answer', async () => {
  const { type, show, output } = session();
  await type(ANSWER);
  await show('a');
  await show('x');
  vi.advanceTimersByTime(5000);
  expect(await output()).toContain('xxx');
});

it('stays raw after a quick quit until the replies are in', async () => {
  const { terminal, stdin, type, output, onKey, process } = session();
  const closed = terminal.close();
  expect(await output()).toContain(RESTORED);
  expect(stdin.setRawMode).toHaveBeenLastCalledWith(true);
  await type(`\x1b[?62cx${ANSWER}`);
  await closed;
  expect(stdin.setRawMode).toHaveBeenLastCalledWith(false);
  expect(onKey).not.toHaveBeenCalled();
  expect(process.eventNames()).toEqual(['exit']);
});

it.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'exit'])('restores the terminal on %s', async (event) => {
  const { process, stdin, type, output, onEnd } = session();
  await type(ANSWER);
  process.emit(event);
  expect(await output()).toContain(RESTORED);
  expect(stdin.setRawMode).toHaveBeenLastCalledWith(false);
  expect(onEnd.mock.calls).toEqual(event === 'exit' ? [] : [[event]]);
});

it('reports once that the terminal went away', async () => {
  const { terminal, stdin, stdout, onEnd } = session();
  stdout.destroy(new Error('EIO'));
  stdin.end();
  await turn();
  await terminal.close();
  expect(onEnd.mock.calls).toEqual([['disconnected']]);
});

it('suspends its process group and draws again afterwards', async () => {
  const { terminal, process, type, show, output } = session();
  await show('a');
  await type(ANSWER);
  await terminal.suspend();
  expect(process.kill).toHaveBeenCalledWith(0, 'SIGTSTP');
  expect(await output()).toMatch(/1049l.*1049h.*aaa/s);
});
