import { wrapText } from '../../foundation/text-width.js';
import { listMove, nameFilter } from '../list-cursor.js';
import { Dialog, type Hint, type KeyPress } from './dialog.js';
import { LineInput } from './line-input.js';

export interface PageLine {
  /** Stands in a column of its own before the text. */
  readonly lead?: string;
  readonly text: string;
  readonly tone?: 'heading' | 'dim' | 'warning' | 'error';
}

const OTHER_MOVES: Partial<Record<string, string>> = {
  j: 'Down',
  k: 'Up',
  Space: 'PageDown',
  b: 'PageUp',
  'Ctrl+D': 'PageDown',
  'Ctrl+U': 'PageUp',
  g: 'Home',
  G: 'End',
};

/** Text to read and scroll: help, the log, what is under the cursor. Its lines must be printable. */
export class Page extends Dialog<void> {
  /** Only the lines that hold its text are shown. */
  readonly filter = new LineInput();
  isFiltering = false;
  private first: number;
  private height = 10;
  private wrapped: { width: number; lines: PageLine[] } | undefined;

  constructor(
    readonly title: string,
    private readonly lines: readonly PageLine[],
    /** A small page leaves the picture in view. */
    readonly size: 'full' | 'small',
    startsAt: 'top' | 'bottom' = 'top',
  ) {
    super();
    this.first = startsAt === 'top' ? 0 : Infinity;
  }

  press(press: KeyPress): void {
    if (this.isFiltering && this.filter.press(press)) return this.refilter();
    const key = OTHER_MOVES[press.name] ?? press.name;
    if (key === '/' || (key === 'Enter' && this.isFiltering)) this.isFiltering = key === '/';
    else if (['q', 'Enter', '?', 'i'].includes(key)) this.answer();
    else if (key === 'Home' || key === 'End') this.first = key === 'Home' ? 0 : Infinity;
    else
      this.first = Math.max(
        0,
        Math.min(this.first, (this.wrapped?.lines ?? this.lines).length - this.height) +
          (listMove(key, this.height) ?? 0),
      );
  }

  /** First the filter, then the page. */
  override cancel(): void {
    if (!this.isFiltering && this.filter.text === '') return this.answer();
    [this.isFiltering, this.filter.text] = [false, ''];
    this.refilter();
  }

  hints(): Hint[] {
    if (this.isFiltering)
      return [
        ['Enter', 'ok'],
        ['Esc', 'clear'],
      ];
    return [
      ['Esc', this.filter.text ? 'show all' : 'close'],
      ['j k', 'scroll'],
      ['/', 'filter'],
      ['Space b', 'page'],
      ['g G', 'top, end'],
    ];
  }

  /** The lines in view, wrapped, with leads padded to one width. */
  view(width: number, height: number): { lines: PageLine[]; first: number; total: number } {
    if (this.wrapped?.width !== width) this.wrapped = { width, lines: wrapLines(this.matching(), width) };
    const { lines } = this.wrapped;
    this.height = height;
    this.first = Math.max(0, Math.min(this.first, lines.length - height));
    return { lines: lines.slice(this.first, this.first + height), first: this.first, total: lines.length };
  }

  private refilter(): void {
    [this.first, this.wrapped] = [0, undefined];
  }

  /** Each under its heading. A heading that matches brings all its lines. */
  private matching(): readonly PageLine[] {
    if (this.filter.text === '') return this.lines;
    const matches = nameFilter(this.filter.text);
    const kept = new Set<PageLine>();
    let heading: PageLine | undefined;
    for (const line of this.lines) {
      if (line.tone === 'heading') heading = line;
      if (!matches(`${heading?.text ?? ''} ${line.lead ?? ''} ${line.text}`)) continue;
      if (heading) kept.add(heading);
      kept.add(line);
    }
    return [...kept];
  }
}

function wrapLines(lines: readonly PageLine[], width: number): PageLine[] {
  const leadWidth =
    Math.min(
      Math.floor(width / 3),
      lines.reduce((widest, { lead }) => Math.max(widest, lead?.length ?? 0), 0),
    ) + 2;
  return lines.flatMap(({ lead, text, tone }): PageLine[] => {
    if (lead === undefined) return wrapText(text, width).map((part) => ({ text: part, tone }));
    const [leads, texts] = [wrapText(lead, leadWidth - 2), wrapText(text, width - leadWidth)];
    return Array.from({ length: Math.max(leads.length, texts.length) }, (_, at) => ({
      lead: (leads[at] ?? '').padEnd(leadWidth),
      text: texts[at] ?? '',
      tone,
    }));
  });
}
