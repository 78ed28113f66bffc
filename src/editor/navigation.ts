import { ReticleError } from '../foundation/error.js';
import { IDENTITY, type Transform } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import type { View } from './camera.js';

/** A cell being edited in place, and where it lies in the viewed cell. */
export interface EditContext {
  readonly cell: Cell;
  readonly transform: Transform;
}

/** Which cell is viewed, how it was reached, and which cell within it is edited. */
export class Navigation {
  viewed: Cell | undefined;
  /** The cells entered on the way down, each with the view to come back to if it was on screen. */
  trail: { readonly cell: Cell; readonly view: View | undefined }[] = [];
  /** From the viewed cell down; empty unless editing in place. */
  inPlace: readonly EditContext[] = [];
  /** What `inPlace` was before its last change. */
  previous: readonly EditContext[] = [];

  get edited(): EditContext | undefined {
    return this.inPlace.at(-1) ?? (this.viewed && { cell: this.viewed, transform: IDENTITY });
  }

  requireViewed(): Cell {
    if (!this.viewed)
      throw new ReticleError('no cell is open; make one with newcell("NAME") and open it with opencell("NAME")');
    return this.viewed;
  }

  requireEdited(): EditContext {
    return this.inPlace.at(-1) ?? { cell: this.requireViewed(), transform: IDENTITY };
  }

  show(cell: Cell | undefined, trail: Navigation['trail'] = []): void {
    [this.viewed, this.trail, this.inPlace, this.previous] = [cell, trail, [], []];
  }

  editInPlace(path: readonly EditContext[]): void {
    [this.previous, this.inPlace] = [this.inPlace, path];
  }
}
