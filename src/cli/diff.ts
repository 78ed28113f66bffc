import { writeLayout } from '../formats/layout-file.js';
import { diffLayouts } from '../analysis/diff/diff-layouts.js';
import { diffJson } from '../analysis/diff/json.js';
import { diffReport } from '../analysis/diff/report.js';
import { xorLibrary } from '../analysis/diff/xor-library.js';
import { parseArguments } from './arguments.js';
import { chosenCell, jsonText, openInput, print, warn, withProgress } from './batch.js';
import { checkOutputName } from './convert.js';
import { USAGES } from './usage.js';

export async function diff(argv: readonly string[]): Promise<number> {
  const args = parseArguments(argv, USAGES.diff);
  const [cell, output] = [args.value('cell'), args.value('output')];
  if (output !== undefined) checkOutputName(output);
  const libraries = [];
  for (const path of args.operands) {
    libraries.push(await openInput(path, {}));
    if (cell !== undefined) chosenCell(libraries[libraries.length - 1], path, cell);
  }
  const result = await withProgress(diffLayouts(libraries[0], libraries[1], { cell }));
  for (const note of output === undefined ? [] : await withProgress(writeLayout(xorLibrary(result), output)))
    warn(`${output}: ${note}`);
  // Set first, so that it also holds if the reader closes the pipe.
  process.exitCode = result.isSame ? 0 : 1;
  await print(
    args.has('json')
      ? `${jsonText(diffJson(result))}\n`
      : diffReport(result)
          .map((line) => `${line}\n`)
          .join(''),
  );
  return process.exitCode;
}
