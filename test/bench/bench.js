// npm run bench [-- PART ...]. For Linux: it needs script(1) and /proc. docs/performance.md explains each part.
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { layoutIn } from './layouts.js';
import { randomFrom } from './random.js';
import { PROGRAM, PseudoTerminal } from './pseudo-terminal.js';

const LAYOUTS = join(tmpdir(), 'reticle-bench');
const BRAILLE = /[\u2801-\u28ff]/;
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

const scratch = mkdtempSync(join(tmpdir(), 'reticle-bench-run-'));
const env = { XDG_CACHE_HOME: scratch, XDG_STATE_HOME: scratch, XDG_CONFIG_HOME: scratch };
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const say = (what, ...figures) => console.log(`${what.padEnd(34)}${figures.join(', ')}`);
const ms = (value) => `${value.toFixed(0)} ms`;

function timed(action) {
  const start = performance.now();
  return { result: action(), seconds: (performance.now() - start) / 1000 };
}

function ourPicture(path) {
  const args = ['--import', REPORT_PEAK, PROGRAM, 'render', path, '--size', '150x50', '--mode', 'braille'];
  const { result, seconds } = timed(() =>
    spawnSync(process.execPath, args, { env: { ...process.env, ...env }, encoding: 'utf8' }),
  );
  if (result.status !== 0 || !BRAILLE.test(result.stdout)) throw new Error(`no picture of ${path}: ${result.stderr}`);
  return { seconds, megabytes: Number(result.stderr.trim().split('\n').at(-1)) / 1024 };
}

function klayoutPicture(path) {
  const args = ['-z', '-nc', '-rd', `path=${path}`, '-r', fileURLToPath(new URL('klayout.py', import.meta.url))];
  const { stdout } = spawnSync('klayout', args, {
    env: { ...process.env, QT_QPA_PLATFORM: 'offscreen' },
    encoding: 'utf8',
  });
  return stdout?.includes('{') ? JSON.parse(stdout.slice(stdout.indexOf('{'))) : undefined;
}

async function firstPicture(name, besideKlayout) {
  const path = await layoutIn(LAYOUTS, name);
  const runs = [1, 2, 3].map(() => [ourPicture(path), besideKlayout && klayoutPicture(path)]);
  const [ours, theirs] = [0, 1].map(
    (side) => runs[0][side] && ['seconds', 'megabytes'].map((key) => median(runs.map((run) => run[side][key]))),
  );
  const figures = ([seconds, megabytes]) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
  say(
    `${name} (${(statSync(path).size / 1e6).toFixed(0)} MB)`,
    figures(ours),
    ...(theirs ? [`KLayout ${figures(theirs)}`, `${(theirs[0] / ours[0]).toFixed(1)}x`] : []),
  );
}

async function browsing(args, use, options) {
  const terminal = new PseudoTerminal(args, { env, ...options });
  try {
    await terminal.waitFor(BRAILLE);
    await terminal.settle(1000);
    return await use(terminal);
  } finally {
    await terminal.kill();
  }
}

async function keyLatency(terminal, name) {
  for (const [action, keys] of Object.entries({ cursor: 'lljjhhkk', zoom: 'zzzzzzzzZZZZ', pan: 'LLJJHHKK' })) {
    const samples = [];
    for (const key of keys) {
      const start = terminal.press(key);
      samples.push({
        done: (await terminal.settle(400)) - start,
        first: terminal.arrivals[0].at - start,
        bytes: terminal.bytes,
      });
    }
    const [done, first, bytes] = ['done', 'first', 'bytes'].map((key) => samples.map((sample) => sample[key]));
    say(
      `${name} ${action}`,
      `median ${ms(median(done))}`,
      `worst ${ms(Math.max(...done))}`,
      `worst first response ${ms(Math.max(...first))}`,
      `median ${median(bytes)} bytes`,
      `worst ${Math.max(...bytes)}`,
    );
  }
}

const PARTS = {
  async open() {
    for (const name of ['chip.gds', 'chip.oas', 'flat.gds']) await firstPicture(name, true);
  },
  async keys() {
    for (const name of ['chip.gds', 'chip.oas', 'flat.gds'])
      await browsing([await layoutIn(LAYOUTS, name), '--read-only'], (terminal) => keyLatency(terminal, name));
  },
  async start() {
    const times = [];
    for (let run = 0; run < 7; run++)
      times.push(await browsing([], async (terminal) => (await terminal.waitFor(BRAILLE)) - terminal.startedAt));
    say('start to the sample on screen', ms(median(times)));
  },
  async save() {
    const [chip, copy] = [await layoutIn(LAYOUTS, 'chip.gds'), join(scratch, 'saved.gds')];
    const copyAndSync = (to) => execFileSync('sh', ['-c', 'cp --reflink=never "$0" "$1" && sync "$1"', chip, to]);
    copyFileSync(chip, copy);
    const [saves, copies] = [[], []];
    await browsing([copy], async (terminal) => {
      for (let run = 0; run < 5; run++) {
        execFileSync('sync');
        copies.push(timed(() => copyAndSync(join(scratch, `copy${run}.gds`))).seconds * 1000);
        terminal.press(`:addbox({${run},0},1,1)\r`);
        await terminal.settle(300);
        const start = terminal.press('\x13');
        saves.push((await terminal.waitFor(/saved/)) - start);
      }
    });
    say('save one edit in chip.gds', ms(median(saves)), `copy and sync ${ms(median(copies))}`);
  },
  async link() {
    const use = async (terminal) => {
      terminal.press('zzzzz');
      await terminal.settle(1000);
      const settling = [];
      for (const key of 'LHLHL') {
        let released;
        for (let repeat = 0; repeat < 60; repeat++)
          released = await sleep(33).then(() => terminal.press(repeat % 10 < 7 ? key : 'LH'[Number(key === 'L')]));
        settling.push((await terminal.settle(1000)) - released);
      }
      say(
        'pan key held at 1 Mbit/s',
        `settles in median ${ms(median(settling))}`,
        `worst ${ms(Math.max(...settling))}`,
      );
      await sleep(15_000);
      const ticks = terminal.cpuTicks();
      terminal.press('');
      await sleep(5000);
      say('idle for 5 s', `${terminal.bytes} bytes`, `${terminal.cpuTicks() - ticks} clock ticks`);
    };
    await browsing([await layoutIn(LAYOUTS, 'chip.gds'), '--read-only'], use, { bytesPerSecond: 125_000 });
  },
  async large() {
    for (const name of ['chip.gds.gz', 'chip3500.gds', 'chip4500.gds']) await firstPicture(name, false);
    await browsing([await layoutIn(LAYOUTS, 'chip4500.gds'), '--read-only'], async (terminal) => {
      await keyLatency(terminal, 'chip4500.gds');
      say('chip4500.gds while browsing', `peak ${terminal.memory('VmHWM').toFixed(0)} MB`);
    });
  },
  async soak() {
    const random = randomFrom(3);
    await browsing([await layoutIn(LAYOUTS, 'chip.gds'), '--read-only'], async (terminal) => {
      const perMinute = [];
      for (let minute = 0; minute < 10; minute++) {
        for (const end = performance.now() + 60_000; performance.now() < end; await sleep(100))
          terminal.press('zzzzzzzZZZZHJKLHJKLhjklf'[random(24)]);
        perMinute.push(terminal.memory('VmRSS').toFixed(0));
      }
      say('random browsing, MB each minute', ...perMinute);
    });
  },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : ['open', 'keys', 'start', 'save', 'link'];
try {
  if (!chosen.every((part) => part in PARTS)) throw new Error(`the parts are ${Object.keys(PARTS).join(', ')}`);
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}; layouts are kept in ${LAYOUTS}`);
  for (const part of chosen) await PARTS[part]();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
