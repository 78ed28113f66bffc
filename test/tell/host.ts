import { ReticleError } from '../../src/foundation/error.js';
import { finish } from '../../src/foundation/task.js';
import type { Command } from '../../src/tell/command.js';
import { Interpreter } from '../../src/tell/interpreter.js';

const SIGNATURES: Record<string, string[]> = {
  addbox: [
    'layout (layer target)',
    'layout (box area, layer target)',
    'layout (point p1, real width, real height, layer target)',
    'layout (point p1, point p2, layer target)',
    'layout (box area)',
    'layout (point p1, real width, real height)',
    'layout (point p1, point p2)',
    'layout ()',
  ],
  addpoly: ['layout (point list points, layer target)', 'layout (point list points)', 'layout (layer target)'],
  addwire: ['layout (point list points, real width)', 'layout (real width, layer target)'],
  hidelayer: ['void (layer list layers, bool hide)', 'void (layer target, bool hide)'],
  usinglayer: ['void (layer target)', 'void (string name)', 'void (int number)'],
  select: ['void (layout list elements)', 'void (box area)', 'void (point at)'],
  setmap: ['void (lmap list map)'],
  step: ['void (real size)'],
};

/** An interpreter whose commands only record which overload was called, and with what. */
export function testHost(files: Record<string, string> = {}, more: Command<undefined>[] = []) {
  const calls: unknown[][] = [];
  const printed: string[] = [];
  const commands = Object.entries(SIGNATURES).map(([name, signatures]) => ({
    name,
    aliases: [`${name}_alias`],
    help: name,
    overloads: signatures.map((signature) => ({
      signature,
      run: (_: undefined, ...args: unknown[]) => ({ id: calls.push([signature, ...args]) }),
    })),
  }));
  const interpreter = new Interpreter({
    commands: [...commands, ...more],
    constants: { _lmbox: 1 },
    context: undefined,
    print: (text) => printed.push(text),
    layerNamed: (name) => (name === 'M1' ? { num: 9, typ: 1 } : undefined),
    describeHandle: ({ id }: { id: number }) => `<element ${id}>`,
    readFile: (path) => {
      if (!Object.hasOwn(files, path)) throw new ReticleError(`${path}: cannot read`);
      return files[path];
    },
  });
  const line = (text: string) => finish(interpreter.run(text, { file: 'line', lenient: true }));
  const script = (text: string) => finish(interpreter.run(text, { file: 'a.tll' }));
  return { interpreter, calls, printed, line, script };
}
