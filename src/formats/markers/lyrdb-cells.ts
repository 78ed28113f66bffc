import { compose, IDENTITY, type Transform } from '../../geometry/transform.js';
import { lineError } from '../line-error.js';
import { child, children, childText, type XmlElement } from '../xml.js';
import { parseTransform } from './lyrdb-value.js';
import type { Marker } from './marker.js';

export type MarkerSite = Pick<Marker, 'cell' | 'placements'>;

interface ReportCell {
  readonly name: string;
  readonly references: { readonly parent: string; readonly transform: Transform }[];
}

/** References multiply level by level. Cells past this total are left to be looked up in the layout. */
const MAX_PLACEMENTS = 1_000_000;

/** Where each cell of a report lies, by the name its items use: "NAME" or "NAME:VARIANT". */
export function readSites(path: string, root: XmlElement, topCell: string): Map<string, MarkerSite> {
  const cells = new Map<string, ReportCell>();
  for (const element of children(child(root, 'cells'), 'cell')) {
    const name = childText(element, 'name');
    const variant = childText(element, 'variant');
    const references = children(child(element, 'references'), 'ref').map((reference) => {
      const text = childText(reference, 'trans');
      const transform = parseTransform(text);
      if (!transform) throw lineError(path, reference.line, `bad transformation "${text}"`);
      return { parent: childText(reference, 'parent'), transform };
    });
    cells.set(variant ? `${name}:${variant}` : name, { name, references });
  }
  const placed = placeCells(cells, topCell);
  const top: MarkerSite = { cell: topCell, placements: [IDENTITY] };
  const sites = new Map<string, MarkerSite>();
  for (const [key, { name }] of cells) sites.set(key, { cell: name, placements: placed.get(key) });
  return sites.set('', top).set(topCell, top);
}

/** Works down from the top cell, so that cells on a cycle or under an unplaced parent are never reached. */
function placeCells(cells: ReadonlyMap<string, ReportCell>, topCell: string): Map<string, Transform[]> {
  const placed = new Map([[topCell, [IDENTITY]]]);
  const users = new Map<string, { key: string; cell: ReportCell; waiting: number }[]>();
  for (const [key, cell] of cells) {
    if (cell.name === topCell) {
      placed.set(key, [IDENTITY]);
      continue;
    }
    const user = { key, cell, waiting: cell.references.length };
    for (const { parent } of cell.references) {
      if (!users.get(parent)?.push(user)) users.set(parent, [user]);
    }
  }
  let room = MAX_PLACEMENTS;
  // The loop also visits the entries added on the way.
  for (const ready of placed.keys()) {
    for (const user of users.get(ready) ?? []) {
      if (--user.waiting > 0) continue;
      const routes = user.cell.references.map(({ parent, transform }) => ({
        above: placed.get(parent) ?? [],
        transform,
      }));
      const count = routes.reduce((sum, { above }) => sum + above.length, 0);
      if (count > room) continue;
      room -= count;
      placed.set(
        user.key,
        routes.flatMap(({ above, transform }) => above.map((outer) => compose(outer, transform))),
      );
    }
  }
  return placed;
}
