// Every subcommand's operands and options: what is parsed, and what --help and the manual print.
import type { Option, Usage } from './arguments.js';

const cell = { value: 'NAME', help: 'the cell; by default the top cell with the largest box' };
const layers = { value: 'FILE', help: 'layer styles, from a .lyp or .tll file' };
const mode = { value: 'MODE', help: 'braille, blocks, ascii, sixel or kitty' };
const json = { help: 'print JSON' };
const only = { value: 'L/D,...', help: 'only these layers' };
const partial = { help: 'read a damaged file as far as it goes' };
const output = (help: string): Option => ({ value: 'OUT', short: 'o', help });

export const BROWSE_USAGE = {
  summary: 'Browse and edit a layout; without FILE, the sample',
  operands: ['[FILE]'],
  options: {
    cell,
    layers,
    keymap: { value: 'NAME|FILE', help: 'default, virtuoso or a keymap file' },
    mode,
    'read-only': { help: 'refuse edits' },
    watch: { help: 'reload when the file is rewritten' },
    markers: { value: 'FILE', help: 'list rule-check results (.lyrdb or Calibre ASCII)' },
    diff: { value: 'OTHER', help: 'list the differences from another layout' },
    partial,
  },
} satisfies Usage;

export const USAGES = {
  info: { summary: 'Print the unit, cells, box and layers', operands: ['FILE'], options: { cell, json, partial } },
  tree: {
    summary: 'Print the cell hierarchy',
    operands: ['FILE'],
    options: {
      cell: { value: 'NAME', help: 'start here, not at every top cell' },
      depth: { value: 'N', help: 'levels to list' },
      json,
      partial,
    },
  },
  render: {
    summary: 'Draw a picture as text, PNG or SVG',
    operands: ['FILE'],
    options: {
      cell,
      layers,
      window: { value: 'X1,Y1,X2,Y2', help: 'the part to draw, in micrometres' },
      size: { value: 'WxH', help: 'in characters; for PNG and SVG in pixels' },
      only,
      depth: { value: 'N', help: 'levels of placements to draw' },
      mode,
      fill: { value: 'FILL', help: 'tint, solid, pattern or none' },
      'no-color': { help: 'no colour codes' },
      'no-text': { help: 'no labels or cell names' },
      output: output('write to a .txt, .png or .svg file'),
      partial,
    },
  },
  convert: {
    summary: "Write a layout in the format of OUT's suffix",
    operands: ['IN', 'OUT'],
    options: {
      cell: { value: 'NAME', help: 'only this cell and all below it' },
      flatten: { help: 'resolve every placement and array' },
      only: { ...only, help: 'only these layers, by their numbers in IN' },
      map: { value: 'L/D=L/D,...', help: 'renumber layers' },
      partial,
    },
  },
  dump: { summary: 'Print a GDSII file record by record', operands: ['FILE'], options: {} },
  run: {
    summary: 'Run a TELL script without a screen',
    operands: ['[SCRIPT.tll]'],
    options: {
      eval: { value: 'CODE', short: 'e', help: 'TELL to run, after the script' },
      input: { value: 'LAYOUT', short: 'i', help: 'open this first' },
      output: output('save here if nothing failed'),
      layers: { ...layers, help: 'a .lyp or .tll file to load first' },
    },
  },
  recover: {
    summary: 'Apply the edits that a killed Reticle left unsaved',
    operands: ['FILE'],
    options: {
      output: output('write here, and leave FILE and the journal alone'),
      force: { help: 'apply what still fits although FILE has changed' },
    },
  },
  find: {
    summary: 'Find labels and placed cells by substring or glob',
    operands: ['FILE', 'PATTERN'],
    options: {
      cell,
      limit: { value: 'N', help: 'list at most this many (10000); the rest are counted' },
      json,
      partial,
    },
  },
  diff: {
    summary: 'Compare two layouts; exit 0 if the same, 1 if not, 2 on trouble',
    operands: ['A', 'B'],
    options: {
      cell: { value: 'NAME', help: 'only this cell and all below it' },
      json,
      output: output('write the XOR as a layout'),
    },
  },
} satisfies Record<string, Usage>;

export type Subcommand = keyof typeof USAGES;

function columns(rows: [string, string][]): string[] {
  const width = Math.max(...rows.map(([first]) => first.length));
  return rows.map(([first, second]) => `  ${first.padEnd(width)}  ${second}`);
}

function optionRows({ options }: Usage): [string, string][] {
  return Object.entries(options).map(([name, { value, short, help }]) => [
    `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`,
    help,
  ]);
}

export function helpText(subcommand?: Subcommand): string {
  const usage: Usage = subcommand ? USAGES[subcommand] : BROWSE_USAGE;
  const rows = optionRows(usage);
  const lines = [
    `Usage: ${['reticle', subcommand, ...usage.operands, rows.length > 0 && '[options]'].filter(Boolean).join(' ')}`,
    '',
    `${usage.summary}.`,
  ];
  if (subcommand) return [...lines, ...(rows.length > 0 ? ['', ...columns(rows)] : []), ''].join('\n');
  const commands = Object.entries<Usage>(USAGES).map(([name, { operands, summary }]): [string, string] => [
    `reticle ${name} ${operands.join(' ')}`,
    summary,
  ]);
  return [
    ...lines,
    '',
    ...columns([...rows, ['-h, --help', 'this help, also after a command'], ['--version', 'print the version']]),
    '',
    'Without a screen:',
    ...columns(commands),
    '',
  ].join('\n');
}
