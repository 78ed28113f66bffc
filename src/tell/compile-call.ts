import type { Token } from './lexer.js';
import type { Instruction } from './machine.js';
import { bestOverload, converted, kept, shapeText, type Operand } from './operand.js';
import { OPERATORS, type Operator } from './operators.js';
import type { Scope } from './scope.js';
import { errorAt } from './source.js';
import { unknownName } from './suggestion.js';
import { ANY, type Type } from './types.js';

function applied(at: Token, type: Type, args: readonly Operand[], instruction: Instruction): Operand {
  return {
    at,
    type,
    emit: (code) => {
      for (const arg of args) arg.emit(code);
      code.add(at, instruction);
    },
  };
}

/** A script's own functions hide the commands of that name, for the arguments that they fit. */
export function compileCall(at: Token, args: readonly Operand[], scope: Scope): Operand {
  if (!scope.hasFunction(at.text)) throw errorAt(at, unknownName('function', at.text, scope.functionNames()));
  const functions = scope.globals.functions.get(at.text) ?? [];
  const commands = scope.library.get(at.text) ?? [];
  const chosen = bestOverload(functions, args) ?? bestOverload(commands, args);
  if (!chosen) {
    const overloads = [...functions, ...commands].map(({ text }) => `\n  ${text}`).join('');
    throw errorAt(at, `no overload fits ${at.text}(${args.map(shapeText).join(', ')}); the overloads are:${overloads}`);
  }
  const count = args.length;
  const values = args.map((arg, index) => converted(arg, chosen.parameters[index] ?? ANY));
  if ('call' in chosen)
    return applied(at, chosen.result, chosen.builtIn ? values : values.map(kept), chosen.call(count));
  const { body } = chosen;
  return applied(at, chosen.result, values.map(kept), (machine) => machine.enter(body.code, count));
}

export function operatorMisfit(at: Token, operands: readonly Operand[]): Error {
  return errorAt(at, `cannot apply '${at.text}' to ${operands.map(shapeText).join(' and ')}`);
}

export function chooseOperator(at: Token, symbol: string, operands: readonly Operand[]): Operator {
  const operator = bestOverload(OPERATORS[symbol], operands);
  if (!operator) throw operatorMisfit(at, operands);
  return operator;
}

export function compileOperator(at: Token, operands: readonly Operand[]): Operand {
  const { result, parameters, run } = chooseOperator(at, at.text, operands);
  const values = operands.map((operand, index) => converted(operand, parameters[index]));
  const unary: Instruction = (machine) => machine.stack.push(run(machine, machine.stack.pop()));
  const binary: Instruction = (machine) => {
    const right = machine.stack.pop();
    machine.stack.push(run(machine, machine.stack.pop(), right));
  };
  return applied(at, result, values, values.length === 1 ? unary : binary);
}
