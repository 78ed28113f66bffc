import { copyFileSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/foundation/package-path.js';
import { openLayout } from '../../src/index.js';
import { Screen } from '../cli/browse-harness.js';
import { enterWorkspace } from '../editor/workspace.js';

/** What each row of the tour says to type. */
function tourSteps(): string[][] {
  const rows = readFileSync(packagePath('docs/tour.md'), 'utf8').match(/^\| `.*/gm)!;
  return rows.map((row) => [...row.split(' | ')[0].matchAll(/`([^`]+)`/g)].map(([, key]) => key));
}

const NAMED = /^(Enter|Esc|Tab|Space|Backspace|Ctrl\+S)$/;

it('follows the tour, key by key', async () => {
  enterWorkspace();
  for (const name of ['chip.gds', 'chip.lyp']) copyFileSync(packagePath('samples', name), name);
  const screen = await Screen.open({ size: [140, 40] });
  const seen: string[] = [];
  for (const keys of tourSteps()) {
    seen.push(await screen.type(keys.map((key) => (NAMED.test(key) ? `[${key}]` : key)).join('')));
    expect(screen.editor.log.lines.filter(({ kind }) => kind === 'error' || kind === 'warning')).toEqual([]);
  }
  for (const shown of [
    'elements at 100,140',
    'ruler: 10 um',
    'Labels: RF',
    'chip.gds CHIP > logic',
    'nand2 placed ×35',
    '1 selected',
  ])
    expect(seen.join('\n')).toContain(shown);
  expect(await screen.ended).toBe('quit');
  const boxes = [...(await openLayout('chip.gds')).mainCell()!.elements()].filter((element) => element.kind === 'box');
  expect(boxes.at(-1)).toEqual({
    kind: 'box',
    layer: { layer: 9, datatype: 0 },
    box: { left: 270_000, bottom: 70_000, right: 300_000, top: 90_000 },
  });
});
