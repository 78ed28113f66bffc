import { describe, expect, it } from 'vitest';
import { Cancelled, ReticleError } from '../../src/foundation/error.js';
import { runTask, wait, type Task } from '../../src/foundation/task.js';
import { declarations } from '../../src/tell/command.js';
import { testHost } from './host.js';

const { overload } = declarations<undefined>();

describe('runs', () => {
  it('keep declarations, and replace them for earlier callers too', () => {
    const { line, interpreter } = testHost();
    line('#define K 2\nstruct s { int a }; s v = {1}; int g = 1; int f() { return g; } int h() { return f() * K; }');
    line('struct s { int a }; s w = v; int g = 5; int f() { return g + 1; }');
    expect(line('h')).toBe('12');
    expect(line('string g = "a"; g')).toBe('a');
    expect(interpreter.names()).toEqual(['K', 'f', 'g', 'h', 's', 'v', 'w']);
  });

  it('do and keep nothing of a script with a mistake', () => {
    const { line, calls, interpreter } = testHost();
    line('int f() { return 1; }');
    expect(() => line('addbox(); int a; int f() { return 2; } missing()')).toThrow('missing');
    expect(() => line('addbox(); (')).toThrow('expected a value');
    expect([calls, interpreter.names(), line('f')]).toEqual([[], ['f'], '1']);
  });

  it('can be interrupted', async () => {
    const controller = new AbortController();
    setImmediate(() => controller.abort());
    const task = testHost().interpreter.run('while (true) {}', { file: 'a' });
    await expect(runTask(task, controller)).rejects.toBeInstanceOf(Cancelled);
  });

  it('do work in proportion to the items appended and read', () => {
    const pauses = (count: number) => {
      const source = `struct s { int list l }; s v; while (length(v.l) < ${count}) { v.l[:+] = 1; v.l[0] = v.l[length(v.l) - 1]; }`;
      return [...testHost().interpreter.run(source, { file: 'a' })].length;
    };
    expect(pauses(100_000)).toBeLessThan(pauses(10_000) * 11);
  });
});

describe('commands', () => {
  const host = testHost({}, [
    { name: 'ask', help: '', overloads: [overload('point ()', () => wait(Promise.resolve({ x: 1, y: 2 })))] },
    {
      name: 'fail',
      help: '',
      overloads: [
        overload('void ()', function* () {
          yield;
          throw new ReticleError('no');
        }),
      ],
    },
    {
      name: 'nested',
      help: '',
      overloads: [
        overload('void (string code)', (_, code): Task<unknown> => host.interpreter.run(code, { file: 'inner' })),
      ],
    },
  ]);

  it('may wait', async () => {
    expect(await runTask(host.interpreter.run('{1,1} + ask() * 2;', { file: 'a' }))).toBe('{3, 5}');
  });

  it('fail with a place', () => expect(() => host.script('\n  fail();')).toThrow('a.tll:2:3: no'));

  it('may run scripts, but not without end', () => {
    expect(() => host.line('void again() { nested("again();"); } again')).toThrow('scripts nest too deeply');
    expect(host.line('int n = 1; nested("n++; int m = 7;"); n')).toBe('2');
    expect(host.line('m')).toBe('7');
  });
});

describe('#include', () => {
  const files = {
    'lib/a.tll': '#include "b.tll"\nint a = b + 1;',
    'lib/b.tll': 'int b = 1; void f() {}',
    'loop.tll': '#include "./loop.tll"',
    'guarded.tll': '#ifndef G\n#define G 4\n#include "guarded.tll"\n#endif',
    'bare.tll': '\naddbox',
  };

  it('is relative to the including file, and may be repeated', () => {
    expect(testHost(files).line('#include "lib/a.tll"; #include "lib/a.tll"; a')).toBe('2');
  });

  it('lets a guard end a circle', () => expect(testHost(files).line('#include "guarded.tll"\nG')).toBe('4'));

  it.each([
    ['loop.tll', 'loop.tll:1:10: circular #include: loop.tll -> loop.tll'],
    ['none.tll', 'line:1:10: none.tll: cannot read'],
    ['bare.tll', "bare.tll:2:1: expected ';'"],
  ])('reports %s', (file, message) => expect(() => testHost(files).line(`#include "${file}"`)).toThrow(message));
});
