import type { Cell } from './cell.js';

/**
 * The only way a library is altered. Elements are named by id: a removed one keeps its row, so "add" also brings it
 * back. Undo, the journal and cache invalidation all follow from these.
 */
export type Change =
  | { readonly kind: 'add' | 'remove'; readonly cell: Cell; readonly ids: readonly number[] }
  | { readonly kind: 'create' | 'delete'; readonly cell: Cell }
  | { readonly kind: 'rename'; readonly cell: Cell; readonly from: string; readonly to: string };

export function invertChange(change: Change): Change {
  switch (change.kind) {
    case 'add':
      return { ...change, kind: 'remove' };
    case 'remove':
      return { ...change, kind: 'add' };
    case 'create':
      return { ...change, kind: 'delete' };
    case 'delete':
      return { ...change, kind: 'create' };
    case 'rename':
      return { ...change, from: change.to, to: change.from };
  }
}
