import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { PROGRAM, workplace } from '../cli/program.js';
import { codeBlocks } from './examples.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

it.each(PAGES)('has no dead link in %s', (page) => {
  const targets = [...readFileSync(page, 'utf8').matchAll(/\]\(([\w./-]+)(?:#[\w-]+)?\)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
});

it('runs the shell examples of the command-line page', () => {
  const { folder, env } = workplace();
  cpSync('samples', join(folder, 'samples'), { recursive: true });
  const examples = codeBlocks('docs/command-line.md', 'sh').join('');
  const script = `reticle() { "${process.execPath}" "${PROGRAM}" "$@"; }\n${examples}`;
  const { status, stderr } = spawnSync('sh', ['-ec', script], { cwd: folder, env, encoding: 'utf8' });
  expect([examples.includes('reticle'), status, stderr]).toEqual([true, 0, expect.not.stringContaining('no layer')]);
});
