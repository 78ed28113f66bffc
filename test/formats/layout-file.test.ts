import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatOfSuffix } from '../../src/formats/detect.js';
import { writeLayout, type WriteOptions } from '../../src/formats/layout-file.js';
import { runTask } from '../../src/foundation/task.js';
import { scratchFile, scratchFolder } from '../foundation/scratch-folder.js';
import { cellNames, elementsOf, openContent, openPath, save } from './files.js';
import { aref, cell, gds, square, sref, xy } from './gds/build-gds.js';

describe('opening', () => {
  it.each([
    ['', 'the file is empty'],
    ['version https://git-lfs.github.com/spec/v1\n', 'this is a Git LFS pointer'],
    ['<!DOCTYPE html>', 'this is a web page'],
    ['<?xml version="1.0"?>', 'this is XML'],
    ['PK\x03\x04\x14\0', 'this is a zip'],
    [`${'a'.padEnd(257, '\0')}ustar`, 'this is a tar archive'],
    ['hello', 'not a GDSII, OASIS or CIF layout (its first bytes are 68 65 6c 6c 6f)'],
  ])('says what file %# is', async (content, message) => {
    const path = scratchFile('a.gds', content);
    await expect(openPath(path)).rejects.toThrow(`${path}: ${message}`);
  });

  it('names a file that cannot be read', async () => {
    const folder = scratchFolder();
    await expect(openPath(folder)).rejects.toThrow(`${folder}: cannot read: it is a folder`);
    await expect(openPath(join(folder, 'a'))).rejects.toThrow('cannot read: no such file');
  });

  it('refuses an endless stream that is no layout', async () => {
    await expect(openPath('/dev/zero')).rejects.toThrow('/dev/zero: not a GDSII, OASIS or CIF layout');
  });

  it('goes by content, not by name', async () => {
    expect((await openPath(scratchFile('a.gds', '\ufeff Definition Start #1; DF; E'))).format).toBe('cif');
  });
});

describe('saving', () => {
  const bytes = gds(
    cell('leaf', square(1), square(2)),
    cell('top', aref('leaf', 2, 1, xy(0, 0, 40, 0, 0, 0))),
    cell('other', square(3)),
  );
  const converted = async (options: WriteOptions) =>
    openPath((await save(await openContent(bytes), 'a.gds', options)).path);

  it.each(['a.gds', 'a.oas', 'a.cif'])('refuses to flatten past 32 bits into %s', async (name) => {
    const library = await openContent(bytes);
    library.requireCell('other').add({ kind: 'placement', cell: 'leaf', origin: { x: 0, y: 0 }, magnification: 1e9 });
    await expect(save(library, name, { flatten: true })).rejects.toThrow(/flatten "other": coordinate .* does not fit/);
  });

  it('goes by suffix', async () => {
    expect(['A.GDS.gz', 'a.oas', 'a.cif', 'a.gz'].map(formatOfSuffix)).toEqual(['gds', 'oasis', 'cif', undefined]);
    const library = await openContent(bytes);
    await expect(save(library, 'a.txt')).rejects.toThrow('must end in .gds, .oas or .cif');
    expect(readFileSync((await save(library, 'a.txt', { format: 'gds' })).path)).toEqual(bytes);
  });

  it('extracts a cell with all below it', async () => {
    expect(cellNames((await converted({ cell: 'top' })).cells())).toEqual(['leaf', 'top']);
    await expect(converted({ cell: 'none' })).rejects.toThrow('there is no cell "none"');
  });

  it('renumbers and drops layers', async () => {
    const library = await converted({
      mapLayer: (layer) => (layer.layer === 1 ? { layer: 9, datatype: 9 } : layer.layer === 3 ? layer : undefined),
    });
    expect(library.layers()).toMatchObject([{ layer: 3 }, { layer: 9, datatype: 9 }]);
  });

  it('flattens each top cell', async () => {
    const library = await converted({ flatten: true });
    expect(cellNames(library.cells())).toEqual(['top', 'other']);
    expect(elementsOf(library, 'top')).toMatchObject([0, 0, 20, 20].map((left) => ({ box: { left } })));
  });

  it('refuses an absurd flattening with the count', async () => {
    const huge = gds(
      cell('b', square(1)),
      cell('c', aref('b', 32767, 32767, xy(0, 0, 32767, 0, 0, 32767))),
      cell('a', sref('c'), sref('c')),
    );
    await expect(save(await openContent(huge), 'a.gds', { flatten: true })).rejects.toThrow('2,147,352,578 elements');
  });

  it('saves over the open file again and again', async () => {
    const path = scratchFile('a.gds', bytes);
    const library = await openPath(path);
    for (const id of [0, 1]) {
      library.requireCell('leaf').remove(id);
      await runTask(writeLayout(library, path));
      expect(elementsOf(await openPath(path), 'leaf')).toHaveLength(1 - id);
    }
  });
});
