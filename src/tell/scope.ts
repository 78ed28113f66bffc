import type { Globals, Variable } from './globals.js';
import type { Token } from './lexer.js';
import type { Library } from './library.js';
import { errorAt } from './source.js';
import { unknownName } from './suggestion.js';
import type { Type } from './types.js';

/** The names in sight inside one function, or in a script outside its functions. */
export class Scope {
  private readonly blocks: Map<string, Variable>[] = [];
  private slots = 0;

  constructor(
    readonly globals: Globals,
    readonly library: Library,
    private readonly constants: ReadonlyMap<string, Variable>,
  ) {}

  forFunction(): Scope {
    return new Scope(this.globals, this.library, this.constants);
  }

  inBlock(compile: () => void): void {
    this.blocks.push(new Map());
    compile();
    this.blocks.pop();
  }

  /** A local variable with no name. Slots count from 0, so a function's parameters come first. */
  temporary(type: Type, constant = false): Variable {
    const slot = this.slots++;
    return { type, constant, get: ({ locals }) => locals[slot], set: ({ locals }, value) => (locals[slot] = value) };
  }

  declare(name: Token, type: Type, constant = false): Variable {
    const block = this.blocks.at(-1);
    if (!block) return this.globals.declareVariable(name, type, constant);
    if (block.has(name.text)) throw errorAt(name, `'${name.text}' is already declared`);
    const variable = this.temporary(type, constant);
    block.set(name.text, variable);
    return variable;
  }

  find(name: string): Variable | undefined {
    const block = this.blocks.findLast((each) => each.has(name));
    return block?.get(name) ?? this.globals.variables.get(name) ?? this.constants.get(name);
  }

  variable(name: Token): Variable {
    const variable = this.find(name.text);
    if (variable) return variable;
    if (this.hasFunction(name.text)) throw errorAt(name, `'${name.text}' is a function; call it as ${name.text}(...)`);
    const variables = [...this.blocks, this.globals.variables, this.constants].flatMap((names) => [...names.keys()]);
    throw errorAt(name, unknownName('name', name.text, [...variables, ...this.functionNames()]));
  }

  hasFunction(name: string): boolean {
    return this.globals.functions.has(name) || this.library.has(name);
  }

  functionNames(): string[] {
    return [...this.globals.functions.keys(), ...this.library.keys()];
  }
}
