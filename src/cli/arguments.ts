import meow from 'meow';
import { ReticleError } from '../foundation/error.js';
import { type Layer, parseLayer } from '../layout/layer.js';

/** Wrong use of the command line: exit code 2. */
export class UsageError extends ReticleError {}

export interface Option {
  /** The name of its value in the help; a switch has none. */
  readonly value?: string;
  readonly short?: string;
  readonly help: string;
}

export interface Usage<Name extends string = string> {
  readonly summary: string;
  /** Such as "FILE"; an optional one is in brackets. */
  readonly operands: readonly string[];
  readonly options: Readonly<Record<Name, Option>>;
}

export interface Arguments<Name extends string> {
  readonly operands: readonly string[];
  value(name: Name): string | undefined;
  has(name: Name): boolean;
}

const camelCase = (name: string): string =>
  name.replace(/^no-/, '').replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

export function parseArguments<Name extends string>(argv: readonly string[], usage: Usage<Name>): Arguments<Name> {
  const options = Object.entries<Option>(usage.options);
  const spellings = new Map(
    options.flatMap(([name, option]) =>
      [`--${name}`, ...(option.short ? [`-${option.short}`] : [])].map((spelling) => [spelling, { name, ...option }]),
    ),
  );
  // A value is joined to its flag here, or one that starts with a minus, like a window's, would be taken for a flag.
  const joined: string[] = [];
  for (let at = 0; at < argv.length; at++) {
    if (argv[at] === '--') {
      joined.push(...argv.slice(at));
      break;
    }
    const [, flag, inline] = /^(-[^=]+)(?:=(.*))?$/s.exec(argv[at]) ?? [];
    const option = spellings.get(flag);
    if (flag !== undefined && !option) throw new UsageError(`unknown option ${flag}`);
    const value = option?.value ? (inline ?? argv.at(++at)) : inline;
    if (option && Boolean(option.value) !== (value !== undefined))
      throw new UsageError(option.value ? `${flag} needs a value: ${option.value}` : `${flag} takes no value`);
    if (option?.value && joined.some((word) => word.startsWith(`--${option.name}=`)))
      throw new UsageError(`${flag} is given twice`);
    joined.push(option ? `--${option.name}${option.value ? `=${value}` : ''}` : argv[at]);
  }
  const flags = Object.fromEntries(
    options.map(([name, { value }]) => [camelCase(name), { type: value ? ('string' as const) : ('boolean' as const) }]),
  );
  const parsed = meow({
    importMeta: import.meta,
    argv: joined,
    flags,
    pkg: { name: 'reticle' },
    autoHelp: false,
    autoVersion: false,
    booleanDefault: undefined,
    description: false,
  });
  const { input } = parsed;
  const missing = usage.operands.slice(input.length).find((operand) => !operand.startsWith('['));
  if (missing) throw new UsageError(`${missing} is missing`);
  if (input.length > usage.operands.length)
    throw new UsageError(`unexpected argument "${input[usage.operands.length]}"`);
  const given: Record<string, unknown> = parsed.flags;
  return {
    operands: input,
    value: (name) => given[camelCase(name)] as string | undefined,
    has: (name) => given[camelCase(name)] !== undefined,
  };
}

export function chosenFrom<T extends string>(
  flag: string,
  value: string | undefined,
  allowed: readonly T[],
): T | undefined {
  const found = allowed.find((each) => each === value);
  if (value !== undefined && !found)
    throw new UsageError(`${flag} must be one of ${allowed.join(', ')}, not "${value}"`);
  return found;
}

export function depthFrom(value: string | undefined): number {
  if (value !== undefined && !/^\d+$/.test(value))
    throw new UsageError(`--depth must be a whole number, not "${value}"`);
  return Number(value ?? Infinity);
}

export function layerFrom(flag: string, text: string): Layer {
  const layer = parseLayer(text);
  if (!layer) throw new UsageError(`${flag} needs layers like 8/0, not "${text}"`);
  return layer;
}
