#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Cancelled, messageOf, systemCode } from '../foundation/error.js';
import { printableLines } from '../foundation/file-string.js';
import { packagePath } from '../foundation/package-path.js';
import { UsageError } from './arguments.js';
import { helpText, type Subcommand, USAGES } from './usage.js';

/** Resolves to the exit code, or to nothing for success. */
type Run = (argv: readonly string[]) => Promise<number | undefined> | Promise<void>;

/** Each is loaded on demand, so that none pays for another's code, least of all the UI's. */
const SUBCOMMANDS: Record<Subcommand, () => Promise<Run>> = {
  info: async () => (await import('./info.js')).info,
  tree: async () => (await import('./tree.js')).tree,
  render: async () => (await import('./render.js')).render,
  convert: async () => (await import('./convert.js')).convert,
  dump: async () => (await import('./dump.js')).dump,
  run: async () => (await import('./run.js')).run,
  recover: async () => (await import('./recover.js')).recover,
  find: async () => (await import('./find.js')).find,
  diff: async () => (await import('./diff.js')).diff,
};

const INTERRUPTED = 130;

/** For diff, 1 means that the layouts differ. */
const troubleCode = (subcommand: string | undefined): number => (subcommand === 'diff' ? 2 : 1);

async function main(words: readonly string[]): Promise<number> {
  const subcommand = Object.hasOwn(USAGES, words[0] ?? '') ? (words[0] as Subcommand) : undefined;
  const argv = subcommand ? words.slice(1) : words;
  const flags = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  if (flags.includes('--help') || flags.includes('-h')) return print(helpText(subcommand));
  if (flags.includes('--version'))
    return print(`${(JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version}\n`);
  try {
    const run = subcommand ? await SUBCOMMANDS[subcommand]() : (await import('./browse/browse.js')).browse;
    return (await run(argv)) ?? 0;
  } catch (error) {
    if (error instanceof Cancelled) return INTERRUPTED;
    const advice =
      error instanceof UsageError ? ` (see ${['reticle', subcommand, '--help'].filter(Boolean).join(' ')})` : '';
    process.stderr.write(`reticle: ${printableLines(messageOf(error))}${advice}\n`);
    return error instanceof UsageError ? 2 : troubleCode(subcommand);
  }
}

function print(text: string): number {
  process.stdout.write(text);
  return 0;
}

// A reader such as `head` may close the pipe when it has had enough.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (stream.isTTY) return;
    if (systemCode(error) === 'EPIPE') process.exit();
    if (stream === process.stdout) process.stderr.write(`reticle: cannot write the output: ${error.message}\n`);
    process.exit(troubleCode(process.argv[2]));
  });
}
process.exitCode = await main(process.argv.slice(2));
