// What a comparison finds. Lengths are in units of `LayoutDiff.dbu`, areas in its square. Names are as in the files.
import type { Box } from '../../geometry/box.js';
import type { Point } from '../../geometry/point.js';
import type { Polygon } from '../../geometry/polygon.js';
import type { Pose } from '../../geometry/transform.js';
import type { Layer } from '../../layout/layer.js';

export type Version = 'old' | 'new';

export interface NamedLayer extends Layer {
  readonly name?: string;
}

/** Two cells whose flattened geometry was compared. Their names differ if the top cell was renamed. */
export interface ComparedTop {
  readonly old: string;
  readonly new: string;
}

export interface ChangedCell {
  readonly name: string;
  readonly shapes: boolean;
  readonly labels: boolean;
  readonly placements: boolean;
}

export interface ElementDifference {
  readonly only: Version;
  /** The cell that holds it, in whose coordinates `position` and `box` are. */
  readonly cell: string;
  readonly position: Point;
  readonly box: Box;
  /** More than 1 for a large array, which is listed whole. */
  readonly count: number;
  /** The box at the first placement of `cell` in a compared top cell. */
  readonly inTop?: { readonly top: ComparedTop; readonly box: Box };
}

export interface LabelDifference extends ElementDifference {
  readonly text: string;
  readonly layer: NamedLayer;
}

export interface PlacementDifference extends ElementDifference, Required<Omit<Pose, 'origin'>> {
  readonly placed: string;
}

export interface LayerXor {
  readonly layer: NamedLayer;
  readonly onlyOld: Polygon[];
  readonly onlyNew: Polygon[];
  readonly oldArea: number;
  readonly newArea: number;
  readonly box: Box;
}

/** Differences that lie close together, on any layers. */
export interface DiffPlace {
  readonly box: Box;
  readonly layers: LayerXor[];
}

export interface TopXor {
  readonly top: ComparedTop;
  /** Only the layers that differ. */
  readonly layers: LayerXor[];
  /** The same polygons by place, from the top left. */
  readonly places: DiffPlace[];
  /** If false, there may be more: areas are lower bounds. */
  readonly complete: boolean;
}

export interface LayoutDiff {
  /** The grid that both layouts lie on, in micrometres. */
  readonly dbu: number;
  /** True only if everything was compared and nothing differs. */
  readonly isSame: boolean;
  readonly cellsAdded: string[];
  readonly cellsRemoved: string[];
  readonly cellsChanged: ChangedCell[];
  readonly labels: LabelDifference[];
  readonly placements: PlacementDifference[];
  /** One for each pair of top cells. */
  readonly xor: TopXor[];
  /** What was left out because there was too much, as sentences that are safe to print. */
  readonly cut: string[];
}
