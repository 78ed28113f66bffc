import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { parseXml } from '../../src/formats/xml.js';
import { PROGRAM, saveExample, workplace } from './program.js';

async function withExample(options?) {
  const place = workplace();
  await saveExample(place.path('a.gds'), options);
  return { ...place, infoOf: (name) => JSON.parse(place.reticle('info', name, '--json').stdout) };
}

const RED_LAYER =
  '<layer-properties><properties><frame-color>#ff0000</frame-color><source>1/0@1</source></properties></layer-properties>';

describe('the command line', () => {
  it('prints its version and help', () => {
    const { reticle } = workplace();
    expect(reticle('--version').stdout.trim()).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
    expect(reticle('render', '--help').stdout).toContain('--window X1,Y1,X2,Y2');
  });

  it.each([
    [['info'], 'FILE is missing'],
    [['info', 'a', 'b'], 'unexpected argument "b"'],
    [['info', 'a', '--jsn'], 'unknown option --jsn'],
    [['info', 'a', '--cell'], '--cell needs a value'],
    [['render', 'a', '--size', '10'], '--size must be like 120x40'],
    [['render', 'a', '--window=0,0,0,1'], '--window must be two corners'],
    [['render', 'a', '--mode', 'fancy'], '--mode must be one of'],
    [['convert', 'a', 'b.txt'], 'must end in .gds, .oas or .cif'],
    [['convert', 'a', 'b.gds', '--map', '1/0'], '--map needs pairs'],
    [['convert', 'a', 'b.gds', '--map', '1/0=2/0,1=3/0'], '--map names layer 1/0 twice'],
    [['run'], 'give a script'],
    [['inof', 'a.gds'], 'unknown command "inof"'],
  ])('exits 2 for %j', (args, message) => {
    const { status, stderr } = workplace().reticle(...args);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });

  it('names file and cause in one line, and exits 1', async () => {
    const { reticle, path } = await withExample();
    writeFileSync(path('cut.gds'), readFileSync(path('a.gds')).subarray(0, 300));
    expect(reticle('info', 'none.gds')).toMatchObject({
      status: 1,
      stderr: 'reticle: none.gds: cannot read: no such file or directory\n',
    });
    expect(reticle('info', 'a.gds', '--cell', 'X').stderr).toBe(
      'reticle: a.gds: there is no cell "X"; the top cells are TOP\n',
    );
    expect(reticle('info', 'cut.gds').stderr).toMatch(
      /^reticle: cut.gds: the file is cut off at byte 300, in cell "TOP"; --partial/,
    );
    expect(reticle('info', 'cut.gds', '--partial')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('LEAF'),
    });
  });

  it('points to info and render when there is no terminal', async () => {
    expect((await withExample()).reticle('a.gds')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/needs a terminal.*info.*render/),
    });
  });

  it('ends quietly when the pipe is closed', async () => {
    const { folder, env, reticle } = await withExample();
    reticle('run', '-e', 'newcell("A"); for (int i = 0; i < 9000; i++) addbox({i,0},1,1)', '-o', 'long.gds');
    const piped = spawnSync('sh', ['-c', `"${process.execPath}" "${PROGRAM}" dump long.gds | head -n 1`], {
      cwd: folder,
      env,
      encoding: 'utf8',
    });
    expect([piped.stdout.includes('HEADER'), piped.stderr]).toEqual([true, '']);
  });

  it.skipIf(process.platform !== 'linux')('exits 2 when diff cannot write its report', async () => {
    const { folder, env } = await withExample();
    const line = `"${process.execPath}" "${PROGRAM}" diff a.gds a.gds > /dev/full`;
    expect(spawnSync('sh', ['-c', line], { cwd: folder, env }).status).toBe(2);
  });

  it('never prints a control character from a file', async () => {
    const { reticle } = await withExample({ label: '\x1b]0;x\x07\x9b' });
    reticle('run', '-i', 'a.gds', '-e', 'renamecell("LEAF", "\\x1b[2J")', '-o', 'a.gds');
    const commands = [
      ['info', '--cell', '\x1b[2J'],
      ['tree'],
      ['tree', '--json'],
      ['dump'],
      ['render', '--no-color'],
      ['find', '*'],
      ['find', '*', '--json'],
    ];
    for (const [name, ...rest] of commands) {
      const { stdout, status } = reticle(name, 'a.gds', ...rest);
      expect([name, status, /[^\P{Cc}\n\t]/u.test(stdout), /\\(x|u00)1b/.test(stdout)]).toEqual([name, 0, false, true]);
    }
  });
});

describe('info and tree', () => {
  it('give the facts as JSON', async () => {
    expect((await withExample()).infoOf('a.gds')).toEqual({
      format: 'gds',
      dbu: 0.001,
      cells: 2,
      topCells: ['TOP'],
      missingCells: ['GONE'],
      cell: 'TOP',
      bbox: [0, 0, 5000, 3000],
      layers: [
        { layer: 1, datatype: 0, name: null, shapes: 6, texts: 1 },
        { layer: 2, datatype: 0, name: null, shapes: 6, texts: 0 },
      ],
    });
  });

  it('list the hierarchy', async () => {
    const { reticle } = await withExample();
    expect(reticle('tree', 'a.gds').stdout).toBe('TOP\n  GONE  (missing)\n  LEAF  x6\n');
    expect(reticle('tree', 'a.gds', '--depth', '0').stdout).toBe('TOP\n');
    expect(JSON.parse(reticle('tree', 'a.gds', '--json').stdout)).toMatchObject([
      {
        name: 'TOP',
        children: [
          { name: 'GONE', missing: true },
          { name: 'LEAF', count: 6, children: [] },
        ],
      },
    ]);
  });
});

describe('render', () => {
  it('prints exactly the picture, of a window that starts with a minus', async () => {
    const { reticle } = await withExample();
    const { stdout } = reticle(
      'render',
      'a.gds',
      '--window',
      '-1,0,1,1',
      '--size',
      '8x2',
      '--only',
      '1/0',
      '--fill',
      'solid',
      '--no-color',
      '--no-text',
    );
    expect(stdout).toBe('    ⣿⣿⣿⣿\n    ⣿⣿⣿⣿\n');
  });

  it('follows the locale and NO_COLOR', async () => {
    expect((await withExample()).runWith({ LANG: 'C', NO_COLOR: '1' }, 'render', 'a.gds').stdout).toMatch(
      /^[ -~\n]*clk[ -~\n]*$/,
    );
  });

  it('takes layer styles from beside the layout or from RETICLE_LAYERS', async () => {
    const { reticle, runWith, path } = await withExample();
    const isRed = ({ stdout }) => /38;5;196|38;2;255;(\d+);\1\b/.test(stdout);
    writeFileSync(path('other.lyp'), RED_LAYER);
    expect([
      isRed(reticle('render', 'a.gds')),
      isRed(runWith({ RETICLE_LAYERS: 'other.lyp' }, 'render', 'a.gds')),
    ]).toEqual([false, true]);
    writeFileSync(path('a.lyp'), RED_LAYER);
    expect(isRed(reticle('render', 'a.gds'))).toBe(true);
  });

  it('writes a PNG of the given size in the layer colours', async () => {
    const { reticle, path } = await withExample();
    writeFileSync(path('a.lyp'), RED_LAYER);
    reticle('render', 'a.gds', '--size', '500x300', '-o', 'a.png');
    const { width, height, data } = decode(readFileSync(path('a.png')));
    const pixel = (x, y) => [...data.subarray((y * width + x) * 3, (y * width + x) * 3 + 3)];
    expect([width, height, pixel(150, 50)]).toEqual([500, 300, [16, 16, 16]]);
    expect(pixel(0, 50)[0]).toBeGreaterThan(200);
    expect(pixel(0, 50)[1]).toBeLessThan(60);
  });

  it('writes a well-formed SVG whatever a label holds', async () => {
    const { reticle, path } = await withExample({ label: '<a&"\x01>' });
    reticle('render', 'a.gds', '--size', '500x300', '-o', 'a.svg');
    const svg = readFileSync(path('a.svg'), 'utf8');
    expect(() => parseXml('a.svg', svg, { title: 'an SVG', roots: ['svg'] })).not.toThrow();
    expect([svg.match(/M[^Z]*Z/g)?.length, svg.includes('&#60;a&#38;&#34;\\x01&#62;')]).toEqual([12, true]);
  });
});

describe('convert', () => {
  it('copies GDSII byte for byte, also from gzip and onto itself', async () => {
    const { reticle, path } = await withExample();
    const bytes = readFileSync(path('a.gds'));
    writeFileSync(path('packed'), gzipSync(bytes));
    reticle('convert', 'packed', 'b.gds');
    reticle('convert', 'a.gds', 'a.gds');
    expect([readFileSync(path('a.gds')), readFileSync(path('b.gds'))]).toEqual([bytes, bytes]);
  });

  it.each(['b.oas', 'b.oas.gz', 'b.cif', 'b.cif.gz', 'b.gds.gz'])('keeps the geometry in %s', async (name) => {
    const { reticle, infoOf } = await withExample();
    reticle('convert', 'a.gds', name);
    expect(infoOf(name)).toMatchObject({
      format: { o: 'oasis', c: 'cif', g: 'gds' }[name[2]],
      bbox: [0, 0, 5000, 3000],
      layers: [{ shapes: 6, texts: 1 }, { shapes: 6 }],
    });
  });

  it('extracts, flattens, filters and renumbers', async () => {
    const { reticle, infoOf } = await withExample();
    reticle('convert', 'a.gds', 'leaf.gds', '--cell', 'LEAF');
    reticle('convert', 'a.gds', 'flat.gds', '--flatten', '--only', '2/0', '--map', '2/0=66/5');
    expect(infoOf('leaf.gds')).toMatchObject({ cells: 1, topCells: ['LEAF'] });
    expect(infoOf('flat.gds')).toMatchObject({ cells: 1, layers: [{ layer: 66, datatype: 5, shapes: 6 }] });
  });

  it('refuses an absurd flattening up front, with the count', () => {
    const { reticle, folder } = workplace();
    const array = (cell) => `cellaref("${cell}",{0,0},0,false,1,1000,1000,1,1);`;
    reticle(
      'run',
      '-o',
      'a.gds',
      '-e',
      `newcell("A"); addbox({0,0},1,1); newcell("B"); opencell("B"); ${array('A')} newcell("C"); opencell("C"); ${array('B')}`,
    );
    expect(reticle('convert', 'a.gds', 'b.gds', '--flatten')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('1,000,000,000,000 elements'),
    });
    expect(readdirSync(folder)).toEqual(['a.gds']);
  });
});

describe('run', () => {
  it('runs a script and then -e, printing to stdout', async () => {
    const { reticle, path, infoOf } = await withExample();
    writeFileSync(path('s.tll'), 'int n = 7;\naddbox({0,0},{9,9},n);');
    expect(reticle('run', 's.tll', '-i', 'a.gds', '-o', 'b.gds', '-e', 'echo(n * 6)')).toMatchObject({
      status: 0,
      stdout: '42\n',
      stderr: '',
    });
    expect(infoOf('b.gds').layers.at(-1)).toMatchObject({ layer: 7, shapes: 1 });
  });

  it('writes nothing after an error, and names its place', async () => {
    const { reticle, path } = await withExample();
    writeFileSync(path('s.tll'), 'addbox({0,0},{9,9});\n  cellref("NONE",{0,0},0,false,1);');
    expect(reticle('run', 's.tll', '-i', 'a.gds', '-o', 'b.gds')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^reticle: s.tll:2:3: .*NONE/),
    });
    expect(existsSync(path('b.gds'))).toBe(false);
  });

  it('runs init.tll from the settings folder, never from the current one', () => {
    const { reticle, path } = workplace();
    writeFileSync(path('init.tll'), 'echo("current");');
    mkdirSync(path('.config/reticle'), { recursive: true });
    writeFileSync(path('.config/reticle/init.tll'), 'int mine = 5;');
    expect(reticle('run', '-e', 'echo(mine)').stdout).toBe('5\n');
  });
});

describe('find and diff', () => {
  it('lists hits with position and path, and counts those past the limit', async () => {
    const { reticle } = await withExample();
    expect(reticle('find', 'a.gds', 'cl').stdout).toBe('label\tclk\t1/0\t2.5,1.5\tTOP\n');
    expect(JSON.parse(reticle('find', 'a.gds', 'LE*', '--json', '--limit', '1').stdout)).toEqual({
      cell: 'TOP',
      total: 6,
      hits: [{ kind: 'cell', text: 'LEAF', layer: null, datatype: null, x: 0, y: 0, path: ['TOP'] }],
    });
  });

  it('exits as diff(1) does, and writes the XOR', async () => {
    const { reticle, path, infoOf } = await withExample();
    await saveExample(path('same.oas'));
    await saveExample(path('wider.gds'), { width: 1100 });
    expect(
      ['same.oas', 'wider.gds', 'none.gds'].map((other) => reticle('diff', 'a.gds', other, '-o', 'xor.gds').status),
    ).toEqual([0, 1, 2]);
    expect(infoOf('xor.gds')).toMatchObject({ bbox: [1000, 0, 5100, 3000], layers: [{ layer: 1, shapes: 6 }] });
  });
});
