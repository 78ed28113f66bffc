import { ReticleError } from '../foundation/error.js';
import type { LayoutFormat } from '../layout/library.js';
import { type ByteSource, ReadBuffer } from './byte-source.js';

export const FORMAT_NAMES: Record<LayoutFormat, string> = { gds: 'GDSII', oasis: 'OASIS', cif: 'CIF' };

const SUFFIXES: [RegExp, LayoutFormat][] = [
  [/\.(gds|gds2|gdsii|strm|sf)$/, 'gds'],
  [/\.(oas|oasis)$/, 'oasis'],
  [/\.cif$/, 'cif'],
];

const LOOKALIKES: [RegExp, string][] = [
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer, not the layout itself; fetch it with "git lfs pull"'],
  [/^\s*<(!doctype html|html)/i, 'this is a web page, not a layout; the download may have failed'],
  [/^\s*<\?xml/, 'this is XML, not a layout; give layer files with --layers and markers with --markers'],
  [
    /^(PK.{2}\W|BZh\d|\xfd7zXZ|\x28\xb5\x2f\xfd)/s,
    'this is a zip, bzip2, xz or zstd archive; unpack it first (only gzip is read directly)',
  ],
  [/^.{257}ustar/s, 'this is a tar archive; unpack it first'],
];

const CIF_START =
  /^(\xef\xbb\xbf)?[\s;]*(\(|D[a-z\s]*S[a-z\s#]*\d|C\s*\d+\s*[;TRM]|L\s*\w+\s*;|\d+\s[^;]*;|E\s*$|End\s*$)/;

/** By content, never by name. */
export function detectFormat(source: ByteSource): LayoutFormat {
  const start = source.read(0, 1024, new ReadBuffer()).toString('latin1');
  if (start === '') throw new ReticleError('the file is empty');
  if (start.startsWith('\x00\x06\x00\x02')) return 'gds';
  if (start.startsWith('%SEMI-OASIS')) return 'oasis';
  const lookalike = LOOKALIKES.find(([pattern]) => pattern.test(start));
  if (lookalike) throw new ReticleError(lookalike[1]);
  if (CIF_START.test(start)) return 'cif';
  const bytes = Buffer.from(start.slice(0, 8), 'latin1').toString('hex');
  throw new ReticleError(`not a GDSII, OASIS or CIF layout (its first bytes are ${bytes.replace(/..(?=.)/g, '$& ')})`);
}

export function formatOfSuffix(path: string): LayoutFormat | undefined {
  const name = path.toLowerCase().replace(/\.gz$/, '');
  return SUFFIXES.find(([pattern]) => pattern.test(name))?.[1];
}
