import type { Cell } from '../../layout/cell.js';
import { cellExtent } from '../../layout/extent.js';
import { layerText } from '../../layout/layer.js';
import type { Library } from '../../layout/library.js';
import type { LayerEntry, LayerSettings } from '../layer-settings.js';
import { nameFilter } from '../list-cursor.js';
import { Panel } from './panel.js';

/** A layer, or a group's heading with all its layers. */
export interface LayerRow {
  readonly entries: readonly LayerEntry[];
  readonly heading?: string;
  readonly folded?: boolean;
  /** Shapes and texts in the viewed cell, as if flattened. */
  readonly count: number;
}

export class LayerList extends Panel<LayerRow> {
  /** Whether layers that are defined but not in the layout are listed too. */
  listsUnused = false;
  private readonly foldedGroups = new Set<string>();
  private counted: { of: unknown; counts: Map<string, number> } | undefined;

  constructor(
    private readonly settings: LayerSettings,
    private readonly library: () => Library,
    private readonly viewed: () => Cell | undefined,
  ) {
    super();
  }

  /** The layers in the file, and the current one. */
  inUse(): LayerEntry[] {
    const { current } = this.settings;
    return this.settings.ordered([...this.library().layerTable.byId, ...(current ? [current] : [])]);
  }

  fold(folded: boolean): void {
    const group = this.chosen?.entries[0].group;
    if (group === undefined) return;
    if (folded) this.foldedGroups.add(group);
    else this.foldedGroups.delete(group);
    if (folded) this.cursor.at = this.rows.findIndex(({ heading }) => heading === group);
  }

  protected isSame(a: LayerRow, b: LayerRow): boolean {
    return a.heading === b.heading && a.entries[0] === b.entries[0];
  }

  protected dependencies(): readonly unknown[] {
    return [
      this.library().layerTable.byId.length,
      this.counts(),
      this.settings.revision,
      this.listsUnused,
      [...this.foldedGroups].join('\n'),
    ];
  }

  protected makeRows(): LayerRow[] {
    const counts = this.counts();
    const countOf = (entries: readonly LayerEntry[]): number =>
      entries.reduce((sum, { layer }) => sum + (counts.get(layerText(layer)) ?? 0), 0);
    const matches = nameFilter(this.filter);
    const entries = (this.listsUnused ? this.settings.known() : this.inUse()).filter(({ layer, group }) =>
      matches(`${group ?? ''} ${this.settings.title(layer)}`),
    );
    return entries.flatMap((entry, at): LayerRow[] => {
      const { group } = entry;
      const folded = group !== undefined && this.foldedGroups.has(group) && !this.filter;
      const members =
        group !== undefined && group !== entries[at - 1]?.group ? entries.filter((other) => other.group === group) : [];
      const heading = members.length > 0 ? [{ heading: group, folded, entries: members, count: countOf(members) }] : [];
      return folded ? heading : [...heading, { entries: [entry], count: countOf([entry]) }];
    });
  }

  private counts(): Map<string, number> {
    const cell = this.viewed();
    const of = cell && cellExtent(cell);
    if (!this.counted || this.counted.of !== of) {
      const counts = new Map<string, number>();
      for (const layer of cell?.layers() ?? [])
        counts.set(layerText(layer), (counts.get(layerText(layer)) ?? 0) + layer.shapes + layer.texts);
      this.counted = { of, counts };
    }
    return this.counted.counts;
  }
}
