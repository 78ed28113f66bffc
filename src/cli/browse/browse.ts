import { constants } from 'node:os';
import { ReticleError } from '../../foundation/error.js';
import { packagePath } from '../../foundation/package-path.js';
import { DISPLAY_MODES } from '../../editor/canvas.js';
import { unusableReason } from '../../terminal/capabilities.js';
import { chosenFrom, parseArguments, UsageError } from '../arguments.js';
import { withPartialAdvice } from '../batch.js';
import { BROWSE_USAGE } from '../usage.js';

export async function browse(argv: readonly string[]): Promise<number> {
  if (argv.length > 1 && /^[a-z]+$/.test(argv[0]) && !argv[1].startsWith('-'))
    throw new UsageError(`unknown command "${argv[0]}"`);
  const args = parseArguments(argv, BROWSE_USAGE);
  const mode = chosenFrom('--mode', args.value('mode'), DISPLAY_MODES);
  const reason =
    process.stdin.isTTY && process.stdout.isTTY
      ? unusableReason(process.env)
      : 'browsing needs a terminal (over SSH, use ssh -t)';
  if (reason)
    throw new ReticleError(`${reason}. Without one, "reticle info FILE" and "reticle render FILE" still work`);
  const { Browser } = await import('./browser.js');
  const browser = new Browser({
    file: args.operands.at(0) ?? packagePath('samples', 'chip.gds'),
    cell: args.value('cell'),
    layers: args.value('layers'),
    keymap: args.value('keymap'),
    markers: args.value('markers'),
    diff: args.value('diff'),
    mode,
    readOnly: args.has('read-only'),
    watch: args.has('watch'),
    partial: args.has('partial'),
  });
  // The terminal is restored before anything is said, and edits stay in the journal.
  process.on('uncaughtException', (error) => browser.fail(error));
  const ending = await browser.run().catch((error: unknown) => Promise.reject(withPartialAdvice(error)));
  // Work that was cut short must not keep the process alive.
  setTimeout(() => process.exit(), 200).unref();
  return ending === 'quit' ? 0 : 128 + constants.signals[ending === 'disconnected' ? 'SIGHUP' : ending];
}
