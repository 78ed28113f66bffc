import { readFileSync, renameSync, rmSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { SourceChanged } from '../../../src/formats/byte-source.js';
import { scratchFile, scratchFolder } from '../../foundation/scratch-folder.js';
import { elementsOf, openContent, openPath, save } from '../files.js';
import { cell, gds, label, square } from './build-gds.js';

// The labels make elements straddle the reader's windows.
const run = Buffer.concat([square(1), label('odd length')]);
const RUNS = 160_000;
const bytes = gds(cell('bulk', Buffer.alloc(run.length * RUNS, run)), cell('last', square(2, 50)));
const LAST = [{ box: { left: 50 } }];

describe('a file too large to be held in memory', () => {
  it.each([
    [
      'rewritten',
      (path: string) => {
        writeFileSync(path, Buffer.alloc(bytes.length));
        utimesSync(path, 1, 1);
      },
    ],
    ['truncated', (path: string) => truncateSync(path, 1000)],
  ])('is neither decoded nor saved once it is %s', async (_, change) => {
    const path = scratchFile('a.gds', bytes);
    const library = await openPath(path);
    change(path);
    expect(() => elementsOf(library, 'last')).toThrow(SourceChanged);
    await expect(save(library, 'b.gds')).rejects.toThrow('another program changed the file');
  });

  it.each([
    ['replaced', (path: string) => renameSync(scratchFile('other', gds()), path)],
    ['deleted', (path: string) => rmSync(path)],
  ])('keeps its old content once it is %s', async (_, change) => {
    const path = scratchFile('a.gds', bytes);
    const library = await openPath(path);
    change(path);
    expect(elementsOf(library, 'last')).toMatchObject(LAST);
    expect(readFileSync((await save(library, 'b.gds')).path).equals(bytes)).toBe(true);
  });

  it('is unpacked from gzip, and cannot be read once closed', async () => {
    vi.stubEnv('XDG_CACHE_HOME', scratchFolder());
    onTestFinished(() => void vi.unstubAllEnvs());
    const library = await openContent(gzipSync(bytes, { level: 1 }));
    expect(library.requireCell('bulk').layers()).toMatchObject([{ shapes: RUNS }, { texts: RUNS }]);
    expect(elementsOf(library, 'last')).toMatchObject(LAST);
    library.close();
    expect(() => library.requireCell('bulk').get(0)).toThrow('has been closed');
  });
});
