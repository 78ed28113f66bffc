import { ReticleError } from '../foundation/error.js';
import { finish, type Task } from '../foundation/task.js';
import { BUILT_INS, type Output } from './built-ins.js';
import type { Command } from './command.js';
import { compileScript } from './compile-statement.js';
import { Globals, globalVariable, type Variable } from './globals.js';
import { libraryOf, type Library } from './library.js';
import { LIMITS, overLimit } from './limits.js';
import { Machine, type Code } from './machine.js';
import { parseScript } from './parse-statement.js';
import { preprocess } from './preprocessor.js';
import { Scope } from './scope.js';
import { sourceOf, type Source } from './source.js';
import { BUILT_IN_TYPES, INT, VOID, type Type } from './types.js';
import { valueText } from './value-text.js';
import type { TellLayer } from './value.js';

export interface Host<Context, Handle> {
  readonly commands: readonly Command<Context>[];
  readonly constants: Readonly<Record<string, number>>;
  readonly context: Context;
  /** Once for each `echo` or `printf`, with no final line end. The text may hold control characters. */
  readonly print: (text: string) => void;
  readonly layerNamed: (name: string) => TellLayer | undefined;
  readonly describeHandle: (handle: Handle) => string;
  readonly readFile: (path: string) => string;
}

export interface RunOptions {
  /** Named in errors, and the base of relative includes. */
  readonly file: string;
  /** For a typed line: the last `;` and the brackets of a call without arguments are optional. */
  readonly lenient?: boolean;
}

/** Runs TELL, and keeps what each run declares for the next. */
export class Interpreter<Context, Handle = unknown> {
  private readonly output: Output;
  private readonly library: Library;
  private readonly constants: ReadonlyMap<string, Variable>;
  private globals = new Globals();
  private activeRuns = 0;

  constructor(private readonly host: Host<Context, Handle>) {
    this.output = {
      print: (text) => host.print(text),
      show: (value) => valueText(value, (handle) => host.describeHandle(handle as Handle)),
    };
    this.library = new Map([
      ...libraryOf(BUILT_INS, this.output, true),
      ...libraryOf(host.commands, host.context, false),
    ]);
    this.constants = new Map(
      Object.entries(host.constants).map(([name, value]) => [name, globalVariable(INT, true, value)]),
    );
  }

  /** Gives the value of a final expression as `echo` would show it, if there is one. */
  *run(text: string, { file, lenient = false }: RunOptions): Task<string | undefined> {
    if (this.activeRuns >= LIMITS.depth) throw new ReticleError(overLimit('scripts nest too deeply', LIMITS.depth));
    this.activeRuns++;
    try {
      const { code, result } = yield* this.compile(sourceOf(file, text, lenient));
      const value = yield* new Machine(code, (name) => this.host.layerNamed(name)).run();
      return result === VOID ? undefined : this.output.show({ type: result, value });
    } finally {
      this.activeRuns--;
    }
  }

  /** Throws as `run` would for a typed line that is not valid, but runs nothing. */
  check(text: string, file: string): void {
    const { globals } = this;
    finish(this.compile(sourceOf(file, text, true)));
    this.globals = globals;
  }

  /** The variables, functions, structs and macros that scripts have declared. */
  names(): string[] {
    const { variables, functions, types, defines } = this.globals;
    const structs = [...types.keys()].filter((name) => !BUILT_IN_TYPES.has(name));
    return [...new Set([...variables.keys(), ...functions.keys(), ...structs, ...defines.keys()])].sort();
  }

  private *compile(source: Source): Task<{ code: Code; result: Type }> {
    const globals = new Globals(this.globals);
    const tokens = yield* preprocess(source, globals.defines, (path) => this.host.readFile(path));
    const script = yield* parseScript(tokens, globals.types.keys());
    const scope = new Scope(globals, this.library, this.constants);
    const compiled = yield* compileScript(script, tokens[tokens.length - 1], scope);
    this.globals = globals;
    return compiled;
  }
}
