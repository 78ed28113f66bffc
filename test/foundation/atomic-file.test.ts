import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, inflateRawSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { writeAtomically } from '../../src/foundation/atomic-file.js';
import { Cancelled } from '../../src/foundation/error.js';
import { runTask } from '../../src/foundation/task.js';
import { scratchFile, scratchFolder } from './scratch-folder.js';

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, writeSync: vi.fn(real.writeSync), openSync: vi.fn(real.openSync) };
});

function save(path: string, text = 'new', signal?: AbortSignal): Promise<number> {
  const task = writeAtomically(path, function* (sink) {
    sink.write(Buffer.from(text));
    yield;
    return text.length;
  });
  return runTask(task, { signal });
}

const read = (path: string): string => fs.readFileSync(path, 'utf8');

function expectUntouched(path: string): void {
  expect(read(path)).toBe('old');
  expect(fs.readdirSync(dirname(path))).toEqual(['a']);
}

const failWith = (code: string, errno: number) => (): never => {
  throw Object.assign(new Error(code), { code, errno, syscall: 'call' });
};

test('replaces a file, keeps its mode and returns the result', async () => {
  const path = scratchFile('a', 'old');
  fs.chmodSync(path, 0o664);
  expect(await save(path)).toBe(3);
  expect([read(path), fs.statSync(path).mode & 0o777]).toEqual(['new', 0o664]);
  expect(fs.readdirSync(dirname(path))).toEqual(['a']);
});

test('writes a file with the longest name allowed', async () => {
  const path = join(scratchFolder(), 'n'.repeat(255));
  await save(path);
  expect(read(path)).toBe('new');
});

test('follows links, dangling ones too, and refuses a loop', async () => {
  const folder = scratchFolder();
  fs.symlinkSync('b', join(folder, 'a'));
  fs.symlinkSync('c', join(folder, 'b'));
  await save(join(folder, 'a'));
  expect([read(join(folder, 'c')), fs.readlinkSync(join(folder, 'a'))]).toEqual(['new', 'b']);
  fs.symlinkSync('loop', join(folder, 'loop'));
  await expect(save(join(folder, 'loop'))).rejects.toThrow('form a loop');
});

test('refuses a read-only file, a folder and a missing folder', async () => {
  const path = scratchFile('a', 'old');
  fs.chmodSync(path, 0o444);
  await expect(save(path)).rejects.toThrow('the file is read-only');
  await expect(save(dirname(path))).rejects.toThrow('it is a folder');
  await expect(save(join(dirname(path), 'none', 'b'))).rejects.toThrow('cannot write: no such file');
  expectUntouched(path);
});

test('a full disk, a read-only folder and a cancellation leave the old file', async () => {
  const path = scratchFile('a', 'old');
  vi.mocked(fs.writeSync).mockImplementationOnce(failWith('ENOSPC', -28));
  await expect(save(path)).rejects.toThrow(`${path}: cannot write: no space left on device`);
  vi.mocked(fs.openSync).mockImplementationOnce(failWith('EACCES', -13));
  await expect(save(path)).rejects.toThrow(/the folder .* is read-only/);
  await expect(save(path, 'new', AbortSignal.abort())).rejects.toThrow(Cancelled);
  expectUntouched(path);
});

test('goes on after a short write', async () => {
  const path = scratchFile('a', 'old');
  vi.mocked(fs.writeSync).mockImplementationOnce((descriptor: number) => fs.writeSync(descriptor, 'n'));
  await save(path);
  expect(read(path)).toBe('new');
});

test.each(['a', 'a.gz'])('keeps pieces of any size from a reused buffer in order in %s', async (name) => {
  const path = join(scratchFolder(), name);
  const pieces = [1, 0, 200_000, 100_000, 600_000, 7, 262_144].map((size) => randomBytes(size));
  const reused = Buffer.alloc(600_000);
  await runTask(
    writeAtomically(path, function* (sink) {
      for (const piece of pieces) {
        sink.write(reused.subarray(0, piece.copy(reused)));
        yield;
      }
    }),
  );
  const stored = fs.readFileSync(path);
  const readings = name === 'a' ? [stored] : [gunzipSync(stored), inflateRawSync(stored.subarray(10, -8))];
  for (const reading of readings) expect(reading.equals(Buffer.concat(pieces))).toBe(true);
});

test('gzips nothing to a valid file', async () => {
  const path = join(scratchFolder(), 'a.gz');
  await save(path, '');
  expect(gunzipSync(fs.readFileSync(path))).toHaveLength(0);
});

test('removes the temporary files of dead processes only', async () => {
  const path = scratchFile('a', 'old');
  const folder = dirname(path);
  const saving = save(path);
  const live = fs.readdirSync(folder).find((name) => name !== 'a')!;
  await saving;
  const dead = live.replace(`-${process.pid}-`, `-${spawnSync('true').pid}-`);
  for (const name of [live, dead]) fs.writeFileSync(join(folder, name), '');
  await save(path);
  expect(fs.readdirSync(folder).sort()).toEqual([live, 'a']);
});

test('writes into a pipe, and can be cancelled while it has no reader', async () => {
  const path = join(scratchFolder(), 'pipe');
  execFileSync('mkfifo', [path]);
  await expect(save(path, 'new', AbortSignal.abort())).rejects.toThrow(Cancelled);
  const [, received] = await Promise.all([save(path), fs.promises.readFile(path, 'utf8')]);
  expect([received, fs.statSync(path).isFIFO()]).toEqual(['new', true]);
});

test('appends to redirected output instead of replacing its file', async () => {
  const path = scratchFile('a', 'old');
  const descriptor = fs.openSync(path, 'a');
  await save(`/dev/fd/${descriptor}`);
  fs.closeSync(descriptor);
  expect(read(path)).toBe('oldnew');
});
