// Large layouts with the make-up of real ones: routed blocks of standard cells, and a flattened memory.
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Library, openLayout, saveLayout } from '../../dist/index.js';
import { randomFrom } from './random.js';

/** Stands in every cell name of the block, and is replaced by each copy's number. */
const COPY_MARK = '@@@@';
const BLOCK = { width: 210_000, height: 151_200 };
const ROW_HEIGHT = 3780;
const TRACK = 480;
const METALS = [8, 10, 30, 50];

const on = (layer) => ({ layer, datatype: 0 });
const box = (layer, left, bottom, width, height) => ({
  kind: 'box',
  layer: on(layer),
  box: { left, bottom, right: left + width, top: bottom + height },
});
const place = (cell, x, y, rest) => ({ kind: 'placement', cell: cell.name, origin: { x, y }, ...rest });

function addGate(library, name, tracks, random) {
  const cell = library.addCell(name);
  const width = tracks * TRACK;
  for (const shape of [
    box(189, 0, 0, width, ROW_HEIGHT),
    box(31, -240, 1750, width + 480, 2400),
    box(14, 0, 1760, width, 1800),
  ])
    cell.add(shape);
  for (const y of [-220, ROW_HEIGHT - 220]) cell.add(box(8, 0, y, width, 440));
  for (const y of [600, 2060]) cell.add(box(1, 200, y, width - 400, 900));
  for (let x = 160; x < width - TRACK; x += TRACK) {
    cell.add(box(5, x + 250, 400, 130, 2900));
    for (const y of [-80, 800 + random(400), 2300 + random(400), ROW_HEIGHT - 80]) cell.add(box(6, x, y, 160, 160));
    const top = 1500 + random(1500);
    const corners = [
      [0, 700],
      [200, 700],
      [200, top],
      [420, top],
      [420, top + 200],
      [0, top + 200],
    ];
    cell.add({ kind: 'polygon', layer: on(8), points: corners.map(([dx, y]) => ({ x: x + dx, y })) });
  }
  for (const [at, text] of ['A', 'B', 'Y', 'VDD', 'VSS'].entries())
    cell.add({ kind: 'text', layer: { layer: 8, datatype: 25 }, text, origin: { x: 200 + at * 200, y: 1800 } });
  return { cell, width };
}

/** About 1.4 MB: 2,000 gates of 45 kinds, 10,000 wires and 9,000 vias. */
function routedBlock() {
  const random = randomFrom(1);
  const library = new Library();
  const gates = Array.from({ length: 45 }, (_, kind) =>
    addGate(library, `gate_library_${kind}_${COPY_MARK}`, 3 + random(12), random),
  );
  const vias = METALS.slice(1).map((upper, at) => {
    const cell = library.addCell(`VIA_level${at}_${COPY_MARK}`);
    for (const shape of [
      box(METALS[at], -105, -145, 210, 290),
      box(upper - 1, -95, -95, 190, 190),
      box(upper, -145, -100, 290, 200),
    ])
      cell.add(shape);
    return cell;
  });
  const block = library.addCell(`block_${COPY_MARK}`);
  const placements = [];
  for (let row = 0; row < BLOCK.height / ROW_HEIGHT; row++) {
    for (
      let x = 0, gate = gates[0];
      x + gate.width < BLOCK.width;
      x += gate.width, gate = gates[random(gates.length)]
    ) {
      placements.push(place(gate.cell, x, (row + (row % 2)) * ROW_HEIGHT, { mirror: row % 2 === 1 }));
    }
  }
  for (let x = 15_000; x < BLOCK.width; x += 38_000) block.add(box(67, x, 0, 2200, BLOCK.height));
  for (let wire = 0; wire < 10_000; wire++) {
    const level = 1 + Math.floor(Math.sqrt(random(100)) / 4.6);
    const from = { x: random(380) * TRACK, y: (random(140) + random(140)) * TRACK };
    const length = (1 + random(1 + random(30))) * TRACK;
    block.add({
      kind: 'path',
      layer: on(METALS[level]),
      width: 200,
      ends: 'square',
      points: [from, level % 2 ? { x: from.x + length, y: from.y } : { x: from.x, y: from.y + length }],
    });
    if (wire % 10 !== 0) placements.push(place(vias[level - 1], from.x, from.y));
  }
  for (const placement of placements.sort((a, b) => a.cell.localeCompare(b.cell))) block.add(placement);
  return library;
}

/** The library's bytes before its first cell, and those of its cells. */
async function gdsParts(library, scratch) {
  await saveLayout(library, scratch);
  const bytes = readFileSync(scratch);
  let at = 0;
  while (bytes[at + 2] !== 5) at += bytes.readUInt16BE(at);
  return { header: bytes.subarray(0, at), cells: bytes.subarray(at, -4), end: bytes.subarray(-4) };
}

/** Copies of the block, each with cells of its own, up to the given size. */
async function writeChip(path, megabytes) {
  const block = await gdsParts(routedBlock(), path);
  const copies = Math.ceil((megabytes * 1e6) / block.cells.length);
  const numbers = Array.from({ length: copies }, (_, copy) => String(copy).padStart(COPY_MARK.length, '0'));
  const library = new Library();
  const chip = library.addCell('CHIP');
  const columns = Math.ceil(Math.sqrt(copies));
  for (const [copy, number] of numbers.entries()) {
    chip.insert(
      place(
        { name: `block_${number}` },
        (copy % columns) * (BLOCK.width + 30_000),
        Math.floor(copy / columns) * (BLOCK.height + 30_000),
      ),
    );
  }
  const top = await gdsParts(library, path);
  const file = openSync(path, 'w');
  const template = block.cells.toString('latin1');
  writeFileSync(file, block.header);
  for (const number of numbers) writeFileSync(file, template.replaceAll(`_${COPY_MARK}`, `_${number}`), 'latin1');
  writeFileSync(file, Buffer.concat([top.cells, top.end]));
  closeSync(file);
}

/** Five million boxes in one cell. */
async function writeFlat(path) {
  const random = randomFrom(2);
  const library = new Library();
  const bit = library.addCell('BIT');
  for (let shape = 0; shape < 100; shape++)
    bit.add(
      box(
        [1, 5, 6, 6, 8, 10, 19, 30][Math.floor(shape / 12.5)],
        random(2400),
        random(800),
        100 + random(200),
        100 + random(100),
      ),
    );
  library.addCell('FLAT').add(
    place(bit, 0, 0, {
      repetition: { columns: 160, rows: 313, columnStep: { x: 2810, y: 0 }, rowStep: { x: 0, y: 1070 } },
    }),
  );
  await saveLayout(library, path, { flatten: true });
}

async function convert(from, to) {
  const library = await openLayout(from);
  await saveLayout(library, to);
  library.close();
}

/** Makes the named layout in the folder unless it is there from an earlier run, and gives its path. */
export async function layoutIn(folder, name) {
  const path = join(folder, name);
  if (existsSync(path)) return path;
  console.error(`making ${path}`);
  mkdirSync(folder, { recursive: true });
  const unfinished = join(folder, `unfinished-${name}`);
  const [, stem, suffix] = /^([^.]+)(.*)$/.exec(name);
  if (suffix !== '.gds') await convert(await layoutIn(folder, `${stem}.gds`), unfinished);
  else if (stem === 'flat') await writeFlat(unfinished);
  else await writeChip(unfinished, Number(/\d+/.exec(stem)?.[0] ?? 350));
  renameSync(unfinished, path);
  return path;
}
