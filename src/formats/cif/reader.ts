import type { Task } from '../../foundation/task.js';
import { PLACEMENT } from '../../layout/element-table.js';
import { Library } from '../../layout/library.js';
import { LibraryBuilder } from '../../layout/library-builder.js';
import { type ByteSource, ReadBuffer } from '../byte-source.js';
import { DamagedFile, type ReadOptions } from '../format.js';
import { CifOrigin, numberLayers } from './layer-names.js';
import { CifParser, type CifSymbol } from './parser.js';
import { CifFault, CifScanner } from './scanner.js';
import { UniqueNames } from './unique-names.js';
import { unitOfFile } from './units.js';

const BYTES_PER_PAUSE = 1 << 16;

/** Reads the whole layout into memory, and closes the source. */
export function* readCif(source: ByteSource, options: ReadOptions): Task<Library> {
  const library = new Library({ dbu: unitOfFile(source.read(0, 64, new ReadBuffer()).toString('latin1')) });
  library.modified = library.accessed = undefined;
  const scanner = new CifScanner(source);
  const parser = new CifParser(scanner, library.dbu);
  try {
    for (let pause = BYTES_PER_PAUSE; parser.advance();) {
      if (scanner.position < pause) continue;
      pause = scanner.position + BYTES_PER_PAUSE;
      yield { label: 'reading', fraction: scanner.position / source.size };
    }
  } catch (error) {
    if (!(error instanceof CifFault)) throw error;
    library.damage = `${error.message} ${parser.place()}`;
    if (!options.partial) throw new DamagedFile(library.damage);
  }
  parser.endTable();
  source.close();
  for (const [text, line] of parser.warnings) library.warnings.push(`${text} (first at line ${line})`);
  return yield* assemble(library, parser, options);
}

function* assemble(library: Library, parser: CifParser, options: ReadOptions): Task<Library> {
  const layerIds = addLayers(library, [...parser.layerIndexes.keys()], options);
  const cells = cellNames(parser.symbols).map((name) => library.cellNamed(name));
  const builder = new LibraryBuilder(library, options.onChunk);
  for (const symbol of keepsTop(library, parser) ? [...parser.defined, parser.top] : parser.defined) {
    const cell = cells[symbol.index];
    builder.beginCell(cell);
    for (let table = symbol.tables.shift(); table; table = symbol.tables.shift()) {
      const { kinds, tags, count } = table;
      for (let at = 0; at < count; at++) tags[at] = kinds[at] === PLACEMENT ? cells[tags[at]].id : layerIds[tags[at]];
      builder.addChunk(cell, table);
      yield;
    }
    builder.endCell(cell);
  }
  return builder.finish();
}

/** Returns the id of each name's layer. */
function addLayers(library: Library, names: readonly string[], { layersByName }: ReadOptions): number[] {
  const layers = numberLayers(names, layersByName);
  library.origin = new CifOrigin(
    new Map(layers.flatMap(({ layer, name }, at) => (name === names[at] ? [[name, layer]] : []))),
  );
  return layers.map(({ layer, name }) => {
    if (name !== undefined) library.nameLayer(layer, name);
    return library.layerTable.idOf(layer.layer, layer.datatype);
  });
}

/** Names from the file go before made-up ones. */
function cellNames(symbols: readonly CifSymbol[]): string[] {
  const names = new UniqueNames();
  return symbols
    .map(({ name }) => (name === undefined ? undefined : names.claim(name)))
    .map((name, at) => name ?? names.claim(symbols[at].defaultName));
}

/** As in KLayout, a lone call outside the symbols only points out the top cell, and makes no cell of its own. */
function keepsTop(library: Library, { top, topSetsLayer }: CifParser): boolean {
  const [table] = top.tables;
  if (topSetsLayer || top.tables.length > 1) return true;
  if (!table) return false;
  if (table.count > 1 || table.kinds[0] !== PLACEMENT || table.repetitionAt[0] !== 0) return true;
  if (table.boxes.some((value) => value !== 0))
    library.warnings.push('the top cell is shown without the move or turn of the one call that places it');
  return false;
}
