import { dumpGds } from '../formats/gds/dump-text.js';
import { parseArguments } from './arguments.js';
import { print } from './batch.js';
import { USAGES } from './usage.js';

export async function dump(argv: readonly string[]): Promise<void> {
  for await (const block of dumpGds(parseArguments(argv, USAGES.dump).operands[0])) await print(block);
}
