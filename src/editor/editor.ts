import { type Box, EMPTY_BOX } from '../geometry/box.js';
import type { Point } from '../geometry/point.js';
import type { Cell } from '../layout/cell.js';
import type { Change } from '../layout/change.js';
import type { Layer } from '../layout/layer.js';
import { followRef } from './edits.js';
import { cellExtent } from '../layout/extent.js';
import { placementCounts } from '../layout/hierarchy.js';
import { Library } from '../layout/library.js';
import { CELL_BOX_STYLE, type Look } from '../render/layer-style.js';
import { Camera } from './camera.js';
import { Canvas, Display, isPixelMode } from './canvas.js';
import { Dialogs } from './dialogs/dialog.js';
import { Document } from './document.js';
import { LayerSettings } from './layer-settings.js';
import { Log } from './log.js';
import { Navigation } from './navigation.js';
import { CellTree } from './panels/cell-tree.js';
import { LayerList } from './panels/layer-list.js';
import { type ResultGroup, Results } from './panels/results.js';
import { Selection } from './selection.js';
import { Units } from './units.js';

/** On a narrower screen a side panel shows only while it has the focus. */
const PANEL_COLUMNS = 110;

export type Focus = 'view' | 'cells' | 'layers' | 'results';

/** What is open, with or without a screen. Commands change it and views show it. */
export class Editor {
  document = new Document(new Library());
  units = new Units(this.library.dbu);
  readonly log = new Log();
  readonly dialogs = new Dialogs();
  readonly canvas = new Canvas();
  readonly display = new Display();
  readonly layers = new LayerSettings(() => this.library);
  readonly navigation = new Navigation();
  readonly camera = new Camera(() => this.step);
  readonly selection = new Selection();
  rulers: (readonly Point[])[] = [];

  readonly cellTree = new CellTree(() => this.library);
  readonly layerList = new LayerList(
    this.layers,
    () => this.library,
    () => this.navigation.viewed,
  );
  readonly results = new Results();
  focus: Focus = 'view';
  /** Undefined leaves it to the screen's width. */
  showsPanels: boolean | undefined;

  private placements: { library: Library; revision: number; counts: Map<Cell, number> } | undefined;
  private knownLook: { key: string; look: Look } | undefined;

  get library(): Library {
    return this.document.library;
  }

  get panelsShown(): boolean {
    return this.showsPanels ?? this.display.columns >= PANEL_COLUMNS;
  }

  /** In database units. */
  get step(): number {
    return Math.max(1, this.units.length(this.canvas.step));
  }

  /** The same object for as long as nothing in it changes. */
  get look(): Look {
    const { background, tints } = this.display;
    const isThrifty = this.canvas.thrifty && this.dialogs.available;
    // Real pixels have room for the layers' own patterns.
    const fill = this.canvas.fill === 'tint' && isPixelMode(this.canvas.mode) ? 'pattern' : this.canvas.fill;
    const key = [this.layers.revision, this.library.layerTable.byId.length, background, tints, fill, isThrifty].join();
    if (this.knownLook?.key !== key) {
      const styles = [...this.layers.styles().filter(({ hidden }) => !hidden), CELL_BOX_STYLE];
      this.knownLook = { key, look: { styles, fill, background, tints, isThrifty } };
    }
    return this.knownLook.look;
  }

  /** Closes the open document, dropping its unsaved edits, and shows the given cell or the main one. */
  replaceDocument(document: Document, cell = document.library.mainCell()): void {
    this.document.close(false);
    this.document = document;
    this.units = new Units(document.library.dbu);
    this.layers.touch();
    this.showResults('', []);
    this.openCell(cell);
  }

  /** Without a title the results are closed. */
  showResults(title: string, groups: readonly ResultGroup[]): void {
    this.results.show(title, groups);
    if (this.results.isEmpty && this.focus === 'results') this.focus = 'view';
  }

  openCell(cell: Cell | undefined, trail: Navigation['trail'] = []): void {
    this.navigation.show(cell, trail);
    this.selection.replace([]);
    this.rulers = [];
    if (!this.dialogs.available) return;
    this.camera.fit(this.viewedBounds());
    if (cell)
      this.cellTree.reveal(
        cell,
        trail.map((step) => step.cell),
      );
  }

  /** Brings the open cell and the selection in line with a layout that was changed behind their back. */
  afterUndo(changes: readonly Change[]): void {
    const { navigation, selection } = this;
    if (!navigation.viewed?.defined) return this.openCell(this.library.mainCell());
    navigation.trail = navigation.trail.filter(({ cell }) => cell.defined);
    // The placement being edited in place may be the very thing that moved.
    const around = [navigation.viewed, ...navigation.inPlace.map(({ cell }) => cell)].slice(0, -1);
    if (changes.some(({ cell }) => around.includes(cell)) || navigation.inPlace.some(({ cell }) => !cell.defined))
      navigation.show(navigation.viewed, navigation.trail);
    const stillThere = selection
      .all()
      .flatMap((item) => (item.vertices && !item.cell.has(item.id) ? [] : (followRef(item) ?? [])));
    selection.replace(stillThere.filter(({ cell }) => cell === navigation.edited?.cell));
  }

  /** The current layer, or the one that new shapes would go to while none is chosen. */
  get drawingLayer(): Layer {
    return (
      this.layers.current ??
      this.layerList.inUse().find(({ hidden, locked }) => !hidden && !locked)?.layer ?? { layer: 1, datatype: 0 }
    );
  }

  /** How often the edited cell appears in the top cells. */
  get editedPlacements(): number {
    const { library } = this;
    const cell = this.navigation.edited?.cell;
    if (!cell || cell.parents().length === 0) return 1;
    if (this.placements?.library !== library || this.placements.revision !== library.hierarchyRevision) {
      this.placements = { library, revision: library.hierarchyRevision, counts: placementCounts(library.topCells()) };
    }
    return this.placements.counts.get(cell) ?? 1;
  }

  viewedBounds(): Box {
    const { viewed } = this.navigation;
    return viewed ? cellExtent(viewed) : EMPTY_BOX;
  }
}
