import { ReticleError } from '../foundation/error.js';
import type { Task } from '../foundation/task.js';
import { LIMITS, overLimit } from './limits.js';
import { checkMemory, watchMemory } from './memory.js';
import { located, type Place } from './source.js';
import type { TellLayer } from './value.js';

export type Instruction = (machine: Machine) => void;

/** A position in the code, which jumps may name before it is known. */
export interface Label {
  position: number;
}

/** The instructions of one function or script. */
export class Code {
  readonly instructions: Instruction[] = [];
  readonly places: Place[] = [];

  add(place: Place, instruction: Instruction): void {
    watchMemory(place);
    this.instructions.push(instruction);
    this.places.push(place);
  }

  push(place: Place, value: unknown): void {
    this.add(place, ({ stack }) => stack.push(value));
  }

  /** Replaces the value on top of the stack. */
  map<T>(place: Place, change: (value: T, machine: Machine) => unknown): void {
    this.add(place, (machine) => machine.stack.push(change(machine.stack.pop() as T, machine)));
  }

  /** Replaces the two values on top of the stack by one. */
  combine<A, B>(place: Place, join: (left: A, right: B, machine: Machine) => unknown): void {
    this.add(place, (machine) => {
      const right = machine.stack.pop() as B;
      machine.stack.push(join(machine.stack.pop() as A, right, machine));
    });
  }

  label(): Label {
    return { position: this.instructions.length };
  }

  moveHere(label: Label): void {
    label.position = this.instructions.length;
  }

  jump(place: Place, label: Label): void {
    this.add(place, (machine) => (machine.position = label.position));
  }

  jumpUnless(place: Place, label: Label): void {
    this.add(place, (machine) => {
      if (!machine.stack.pop()) machine.position = label.position;
    });
  }
}

interface Frame {
  readonly code: Code;
  readonly position: number;
  readonly locals: unknown[];
}

/** Instructions, or items copied, between two chances to interrupt. */
const SLICE = 20_000;

/** A stack machine. Calls keep their frames here, so that a script's recursion does not use JavaScript's stack. */
export class Machine {
  readonly stack: unknown[] = [];
  locals: unknown[] = [];
  position = 0;
  private readonly callers: Frame[] = [];
  private fuel = SLICE;
  private paused = false;
  private finished = false;
  private awaited: Task<unknown> | undefined;

  constructor(
    private code: Code,
    readonly layerNamed: (name: string) => TellLayer | undefined,
  ) {}

  *run(): Task<unknown> {
    try {
      for (;;) {
        while (!this.paused && this.fuel-- > 0) this.code.instructions[this.position++](this);
        if (this.finished) return this.stack.pop();
        if (this.awaited) this.stack.push(yield* this.awaited);
        this.awaited = undefined;
        this.paused = false;
        if (this.fuel <= 0) {
          checkMemory();
          this.fuel = SLICE;
        }
        yield;
      }
    } catch (error) {
      throw located(this.code.places[Math.max(0, this.position - 1)], error);
    }
  }

  /** Accounts for an instruction that handles many values. */
  spend(values: number): void {
    this.fuel -= values;
    if (this.fuel < -LIMITS.operationSize) {
      throw new ReticleError(overLimit('too many values in one operation', LIMITS.operationSize));
    }
  }

  /** Yields after this instruction. The result of `task`, if given, goes on the stack. */
  pause(task?: Task<unknown>): void {
    this.paused = true;
    this.awaited = task;
  }

  take(count: number): unknown[] {
    const values = new Array<unknown>(count);
    for (let at = count - 1; at >= 0; at--) values[at] = this.stack.pop();
    return values;
  }

  enter(code: Code, argumentCount: number): void {
    if (this.callers.length >= LIMITS.calls) throw new ReticleError(overLimit('recursion is too deep', LIMITS.calls));
    this.callers.push({ code: this.code, position: this.position, locals: this.locals });
    this.locals = this.take(argumentCount);
    this.code = code;
    this.position = 0;
  }

  /** Returns the value on top of the stack to the caller, or ends the script. */
  leave(): void {
    const caller = this.callers.pop();
    if (caller) ({ code: this.code, position: this.position, locals: this.locals } = caller);
    else this.finished = this.paused = true;
  }
}
