// Installs the package outside the checkout, from its tarball and from a git URL, and uses it as its users would.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { codeBlocks } from '../test/docs/examples.js';

const checkout = resolve('.');
const scratch = mkdtempSync(join(tmpdir(), 'reticle-install-'));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

/** Starts the UI without a file on a pseudo-terminal, and quits once the sample shows. */
async function showsSample(folder, command) {
  const env = { PATH: process.env.PATH, HOME: folder, TERM: 'xterm', LANG: 'C.UTF-8' };
  const terminal = spawn('script', ['-qec', `stty cols 120 rows 40; ${command} --keymap virtuoso`, '/dev/null'], {
    env,
    timeout: 60_000,
  });
  let output = '';
  terminal.stdout.setEncoding('utf8').on('data', (text) => {
    const wasDrawn = /[\u2801-\u28ff]/.test(output);
    if (/[\u2801-\u28ff]/.test((output += text)) && !wasDrawn) terminal.stdin.write(':q\r');
  });
  const [code] = await once(terminal, 'exit');
  return code === 0 && output.includes('chip.gds');
}

async function check(route, source) {
  const folder = join(scratch, route);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run(folder, 'npm', 'install', source);
  const installed = readdirSync(join(folder, 'node_modules')).filter((name) => !name.startsWith('.'));
  assert.deepEqual(installed, ['reticle-tui'], 'nothing else is installed with it');

  const command = join(folder, 'node_modules/.bin/reticle');
  assert.equal(
    JSON.parse(run(folder, command, 'info', 'node_modules/reticle-tui/samples/chip.gds', '--json')).format,
    'gds',
  );
  assert.ok(await showsSample(folder, command), 'the UI finds its sample and keymaps');

  writeFileSync(join(folder, 'examples.ts'), codeBlocks('docs/library.md', 'ts').join('\n'));
  const typeOptions = [
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    '--types',
    'node',
    '--typeRoots',
    join(checkout, 'node_modules/@types'),
  ];
  execFileSync(join(checkout, 'node_modules/.bin/tsc'), [...typeOptions, 'examples.ts'], {
    cwd: folder,
    stdio: 'inherit',
  });
  run(folder, process.execPath, 'examples.js');
  console.log(`installing from ${route} works`);
}

try {
  const tarball = run(checkout, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1);
  await check('tarball', join(scratch, tarball));
  await check('git', `git+${pathToFileURL(checkout).href}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
