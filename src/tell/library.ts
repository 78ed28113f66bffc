import { ReticleError } from '../foundation/error.js';
import { isTask } from '../foundation/task.js';
import { signatureText, type Command } from './command.js';
import type { Callable } from './globals.js';
import type { List } from './lists.js';
import type { Instruction } from './machine.js';
import { parseSignature } from './signature.js';
import { LAYOUT, type Type } from './types.js';

/** An overload of a command or of a built-in, bound to its context. */
export interface LibraryFunction extends Callable {
  /** Built-ins keep no argument, so a list given to one need not be copied at its next change. */
  readonly builtIn: boolean;
  readonly call: (argumentCount: number) => Instruction;
}

export type Library = ReadonlyMap<string, readonly LibraryFunction[]>;

/** What a command is taken to cost, in instructions. */
const CALL_COST = 50;

function holdsLayout(type: Type): boolean {
  return type.item ? holdsLayout(type.item) : type === LAYOUT;
}

function holdsUnset(value: unknown, { item }: Type): boolean {
  return item ? (value as List).some((each) => holdsUnset(each, item)) : value === undefined;
}

export function libraryOf<Context>(commands: readonly Command<Context>[], context: Context, builtIn: boolean): Library {
  const entries = commands.flatMap((command) => {
    const overloads = command.overloads.map((overload): LibraryFunction => {
      const signature = parseSignature(overload.signature);
      const { parameters } = signature;
      const layouts = [...parameters.keys()].filter((at) => holdsLayout(parameters[at]));
      const call =
        (argumentCount: number): Instruction =>
        (machine) => {
          const args = machine.take(argumentCount);
          for (const at of layouts) {
            if (!holdsUnset(args[at], parameters[at])) continue;
            throw new ReticleError(`${command.name}: argument ${at + 1} holds a layout that was never set`);
          }
          const result = overload.run(context, ...(args as never[]));
          if (isTask(result)) return machine.pause(result);
          machine.stack.push(result);
          machine.spend(CALL_COST + (Array.isArray(result) || typeof result === 'string' ? result.length : 0));
          // The call may have taken any time.
          machine.pause();
        };
      return { ...signature, text: signatureText(command, overload), builtIn, call };
    });
    return [command.name, ...(command.aliases ?? [])].map((name) => [name, overloads] as const);
  });
  return new Map(entries);
}
