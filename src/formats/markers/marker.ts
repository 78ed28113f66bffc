import type { Point } from '../../geometry/point.js';
import type { Transform } from '../../geometry/transform.js';

/** The results of a rule check. Lengths are in micrometres. Texts are as in the file: pass them through `printable`. */
export interface MarkerFile {
  readonly topCell?: string;
  readonly rules: MarkerRule[];
}

export interface MarkerRule {
  readonly name: string;
  readonly description: string;
  readonly markers: Marker[];
}

export interface Marker {
  /** Empty if the file names neither a cell nor a top cell. */
  readonly cell: string;
  /** From `cell` to the top cell. Undefined where the file does not say, and the layout must be asked. */
  readonly placements: Transform[] | undefined;
  /** In the coordinates of `cell`. Empty for a marker that is only a note. */
  readonly shapes: MarkerShape[];
  readonly note: string;
}

/** An outline (a hole is one of its own), an edge, or the single point of a label. */
export interface MarkerShape {
  readonly points: Point[];
  readonly closed: boolean;
}
