import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { expect, it } from 'vitest';
import * as api from '../../src/index.js';
import { scratchFolder } from '../foundation/scratch-folder.js';
import { codeBlocks } from './examples.js';

it("runs the library page's examples against the built package", () => {
  const folder = scratchFolder();
  const blocks = codeBlocks('docs/library.md', 'ts');
  const program = blocks.join('\n').replaceAll('reticle-tui', pathToFileURL(resolve('dist/index.js')).href);
  writeFileSync(join(folder, 'examples.mjs'), transformSync(program, { loader: 'ts' }).code);
  const { status, stderr } = spawnSync(process.execPath, ['examples.mjs'], { cwd: folder, encoding: 'utf8' });
  expect([blocks.length > 0, stderr, status]).toEqual([true, '', 0]);
});

it('documents everything that is exported', () => {
  const page = readFileSync('docs/library.md', 'utf8');
  expect(Object.keys(api).filter((name) => !new RegExp(`\\b${name}\\b`).test(page))).toEqual([]);
});

it.each(['index.js', 'cli.js'])('loads no UI code with %s', (entry) => {
  const files = new Set([resolve('dist', entry)]);
  for (const file of files) {
    const code = readFileSync(file, 'utf8');
    expect(code).not.toContain('ink-root');
    for (const [, path] of code.matchAll(/(?:from|import)"(\.[^"]+)"/g)) files.add(resolve(dirname(file), path));
  }
  expect(files.size).toBeGreaterThan(1);
});
