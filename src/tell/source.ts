import { Cancelled, ReticleError } from '../foundation/error.js';
import { printable } from '../foundation/file-string.js';

/** One reading of a file, or one typed line. */
export interface Source {
  readonly file: string;
  readonly text: string;
  readonly lenient: boolean;
}

export interface Place {
  readonly source: Source;
  readonly offset: number;
}

export function sourceOf(file: string, text: string, lenient: boolean): Source {
  return { file, text: text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n'), lenient };
}

function placeText({ source, offset }: Place): string {
  const lines = source.text.slice(0, offset).split('\n');
  return `${printable(source.file)}:${lines.length}:${[...lines[lines.length - 1]].length + 1}`;
}

export function errorAt(place: Place, message: string): ReticleError {
  return new ReticleError(`${placeText(place)}: ${message}`);
}

/** Puts the place in front of a plain error. Cancellation and faults of ours pass unchanged. */
export function located(place: Place, error: unknown): unknown {
  if (!(error instanceof ReticleError) || error instanceof Cancelled) return error;
  return new ReticleError(`${placeText(place)}: ${error.message}`, { cause: error });
}
