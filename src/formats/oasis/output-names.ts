import { encodeFileString } from '../../foundation/file-string.js';
import type { Output } from '../format.js';
import type { OasisOrigin } from './origin.js';

const UNPRINTABLE = /[^ -~]/;

/** Spells out each byte that is not printable ASCII, as in a URL. */
function printableAscii(text: string): string {
  if (!UNPRINTABLE.test(text)) return text;
  const spell = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return encodeFileString(text)
    .toString('latin1')
    .replace(/[^ -~]/g, spell);
}

/** Hands out the reference numbers that no entry has yet. */
class OutputTable {
  readonly strings: Map<number, string>;
  private free = 0;

  constructor(entries: Iterable<[number, string]> = []) {
    this.strings = new Map(entries);
  }

  add(text: string): number {
    while (this.strings.has(this.free)) this.free++;
    this.strings.set(this.free, text);
    return this.free;
  }
}

/**
 * The cell names and labels of a file being written. Those of the OASIS `file` that the library came from stay as they
 * are, legal or not; where its cells are copied, so do their numbers.
 */
export class OutputNames {
  readonly cells = new OutputTable();
  readonly texts: OutputTable;
  private readonly cellNumbers = new Map<string, number>();
  private readonly textNumbers = new Map<string, number>();
  private readonly standIns = new Set<string>();
  private readonly oldLabels: ReadonlySet<string>;

  constructor(
    private readonly output: Output,
    private readonly file: OasisOrigin | undefined,
    copies: boolean,
  ) {
    const copiedFrom = copies ? file : undefined;
    this.oldLabels = new Set([...(file?.names.texts.strings.values() ?? [])].filter((text) => UNPRINTABLE.test(text)));
    this.texts = new OutputTable(copiedFrom?.names.texts.strings);
    for (const [number, text] of this.texts.strings) this.textNumbers.set(text, number);
    for (const [number, cell] of copiedFrom?.cells.byNumber ?? []) {
      if (!cell.defined && cell.parents().length === 0) continue;
      this.cellNumbers.set(cell.name, number);
      this.cells.strings.set(number, this.cellName(cell.name));
    }
  }

  cellNumber(name: string): number {
    let number = this.cellNumbers.get(name);
    if (number === undefined) this.cellNumbers.set(name, (number = this.cells.add(this.cellName(name))));
    return number;
  }

  textNumber(text: string): number {
    let number = this.textNumbers.get(text);
    if (number !== undefined) return number;
    const legal = this.oldLabels.has(text) ? text : printableAscii(text);
    if (legal !== text) this.output.note('OASIS labels are printable ASCII: other bytes were spelled out as %XX');
    number = this.textNumbers.get(legal) ?? this.texts.add(legal);
    this.textNumbers.set(text, number).set(legal, number);
    return number;
  }

  legalName(name: string): string {
    const legal = printableAscii(name).replaceAll(' ', '_') || '_';
    if (legal !== name)
      this.output.note('OASIS names are printable ASCII without spaces: a space was written as _, other bytes as %XX');
    return legal;
  }

  private cellName(name: string): string {
    if (this.file?.cells.hasName(name)) return name;
    const legal = this.legalName(name);
    if (legal === name) return name;
    let unique = legal;
    for (let n = 1; this.standIns.has(unique) || this.output.library.isNameTaken(unique); n++) unique = `${legal}$${n}`;
    this.standIns.add(unique);
    return unique;
  }
}
