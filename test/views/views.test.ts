import { stripVTControlCharacters } from 'node:util';
import { render } from 'ink-testing-library';
import { createElement, type FunctionComponent } from 'react';
import { describe, expect, it } from 'vitest';
import { textWidth } from '../../src/foundation/text-width.js';
import { FormView, PageView, PickerView } from '../../views/dialog-box.js';
import { HintLine } from '../../views/hint-line.js';
import { LineField } from '../../views/line-field.js';
import { Messages } from '../../views/messages.js';
import { ProgressLine } from '../../views/progress-line.js';
import { PromptLine } from '../../views/prompt-line.js';
import { PanelFrame, PanelLine } from '../../views/side-panel.js';
import { StatusBar } from '../../views/status-bar.js';
import { TitleBar } from '../../views/title-bar.js';

function shown<Props extends object>(view: FunctionComponent<Props>, props: Props): string {
  const { lastFrame, unmount } = render(createElement(view, props));
  const frame = stripVTControlCharacters(lastFrame() ?? '');
  unmount();
  return frame.replace(/ +$/gm, '');
}

const typed = (before: string, after = '') => ({ before, after, offered: false });
const hints = [
  ['Enter', 'take'],
  ['hjkl', 'move'],
  ['Esc', 'cancel'],
] as const;

describe('TitleBar', () => {
  const title = { file: 'chip.gds', dirty: true, path: ['CHIP', 'core', 'alu'], alerts: [], state: 'depth all' };

  it('shows file, path and state', () => {
    expect(shown(TitleBar, { ...title, width: 80 })).toMatch(/^ chip.gds\* CHIP > core > alu +depth all$/);
  });

  it('keeps the viewed cell and the alerts when it is narrow', () => {
    const text = shown(TitleBar, { ...title, width: 40, alerts: ['read-only'] });
    expect(text).toMatch(/…core > alu +read-only$|> alu +read-only$/);
    expect(textWidth(text)).toBeLessThanOrEqual(40);
  });
});

describe('StatusBar', () => {
  const layer = { swatch: '■', color: '#ff0000', title: 'Metal1 8/0' };
  const status = { position: 'x 1  y 2 um', offset: 'dx 1  dy 0', selected: ' 3 selected ', layer, step: 'step 0.005' };

  it.each([
    [0.5, '├─────────┤ 5 um'],
    [0.002, '├─────────┤ 20 nm'],
    [100, '├─────────┤ 1 mm'],
  ])('has a scale bar true to %d um a column', (micronsPerColumn, bar) => {
    expect(shown(StatusBar, { ...status, width: 99, micronsPerColumn })).toContain(
      `■ Metal1 8/0   step 0.005   ${bar}`,
    );
  });

  it('leaves out the least important first', () => {
    expect(shown(StatusBar, { ...status, width: 42, micronsPerColumn: 1 })).toBe(
      ' x 1  y 2 um   dx 1  dy 0    3 selected',
    );
  });
});

describe('the last line', () => {
  it('has the hints that fit, Esc among them', () => {
    expect(shown(HintLine, { width: 80, lead: 'move: to', hints })).toBe(
      ' move: to  Enter take  hjkl move  Esc cancel',
    );
    expect(shown(HintLine, { width: 36, lead: 'move: to', hints })).toBe(' move: to  Enter take  Esc cancel');
  });

  it('gives a prompt its hints only while the text leaves room', () => {
    expect(shown(PromptLine, { width: 60, label: 'find', hints, ...typed('clk') })).toMatch(/^ find: clk +Enter take/);
    expect(shown(PromptLine, { width: 60, label: ':', hints, ...typed('x'.repeat(40)) })).toBe(` :${'x'.repeat(40)}`);
  });

  it('scrolls a line to keep the cursor in view', () => {
    expect(shown(LineField, { width: 9, ...typed('abcdefghijkl') })).toBe('…fghijkl');
    expect(shown(LineField, { width: 9, ...typed('abcdefgh', 'ijklmnop') })).toBe('…efghijk…');
    expect(shown(LineField, { width: 9, placeholder: 'a name', ...typed('') })).toBe(' a name');
  });

  it('shows progress', () => {
    expect(shown(ProgressLine, { width: 36, label: 'saving', fraction: 0.5 })).toBe(' saving █████───── 50%  Esc stop');
    expect(shown(ProgressLine, { width: 36, label: 'working' })).toBe(' working …  Esc stop');
  });
});

describe('a side panel', () => {
  const row = { width: 20, highlighted: false, lead: '▸ ', detail: '×2' };

  it('has a heading and a border', () => {
    const frame = { width: 14, height: 2, title: 'Cells', note: '1/9', focused: true, side: 'left' } as const;
    expect(shown(PanelFrame, frame)).toBe(' Cells   1/9 │\n             │');
  });

  it.each([
    ['alu', '▸ alu            ×2'],
    ['VIA_via1_2_2200_440_410', '▸ VIA_via…40_410 ×2'],
    ['回路図回路図回路図', '▸ 回路図…回路図  ×2'],
  ])('fits %s', (name, expected) => {
    expect(shown(PanelLine, { ...row, name })).toBe(expected);
  });
});

describe('dialogs', () => {
  it('frame a page', () => {
    const lines = [{ lead: 'f  ', text: 'Fit' }, { text: '' }];
    expect(shown(PageView, { width: 24, title: 'Help', note: '1-2 of 9', lines }).split('\n')).toEqual([
      '┌ Help ────── 1-2 of 9 ┐',
      '│ f  Fit               │',
      '│                      │',
      '└──────────────────────┘',
    ]);
  });

  it('say when a picker has nothing', () => {
    const picker = { width: 24, title: 'Open', field: typed('x'), chosen: 0 };
    expect(shown(PickerView, { ...picker, labels: ['mux', 'xor'] })).toMatch(/│ x +│\n│ mux +│\n│ xor +│/);
    expect(shown(PickerView, { ...picker, labels: [] })).toContain('nothing matches');
  });

  it('show the fields of a form and what is wrong', () => {
    const fields = [
      { label: 'kind', isChoice: true, ...typed('L') },
      { label: 'width', isChoice: false, ...typed('-2') },
    ];
    const text = shown(FormView, { width: 24, title: 'Shape', fields, chosen: 0, problem: 'too narrow' });
    expect(text).toMatch(/│ kind {3}< L > +│\n│ width {2}-2 +│\n│ too narrow +│/);
  });
});

it('Messages keeps a line for each message', () => {
  expect(shown(Messages, { lines: [{ text: 'one two', marked: [4, 7] }, { text: '' }, { text: 'three' }] })).toBe(
    ' one two\n\n three',
  );
});
