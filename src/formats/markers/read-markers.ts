import { ReticleError } from '../../foundation/error.js';
import { readTextFile } from '../../foundation/text-file.js';
import { looksLikeXml } from '../xml.js';
import { parseCalibre } from './calibre.js';
import { parseLyrdb } from './lyrdb.js';
import type { MarkerFile } from './marker.js';

/** Reads a KLayout report database or Calibre ASCII results, told apart by content. */
export function readMarkers(path: string): MarkerFile {
  const text = readTextFile(path);
  const file = looksLikeXml(text) ? parseLyrdb(path, text) : parseCalibre(path, text);
  if (file) return file;
  const cause = text.trim() ? 'expected a KLayout .lyrdb or Calibre ASCII results' : 'it is empty';
  throw new ReticleError(`${path}: not a marker file: ${cause}`);
}
