import { beforeEach, describe, expect, it } from 'vitest';
import type { Element } from '../../src/layout/element.js';
import { at, box, contentOf, enterWorkspace, onLayer, smallChip, writeChip } from '../editor/workspace.js';
import { keysOf, Screen } from './browse-harness.js';

beforeEach(async () => {
  enterWorkspace();
  await writeChip();
});

const newest = ({ editor }: Screen, cell = 'TOP'): Element | undefined =>
  [...editor.library.cell(cell)!.elements()].at(-1);
const picture = ({ lines }: Screen): string[] => lines.slice(1, -2);
const UNCHANGED = contentOf(smallChip());

describe('each interactive form previews, takes one undo step, and leaves nothing on Esc', () => {
  const array = { columns: 3, rows: 2, columnStep: at(1, 0), rowStep: at(0, 1) };
  const corners = [at(2, 4), at(6, 4), at(6, 8)];
  it.each<[string, string, object]>([
    ['b2,4[Enter]', '@3,2[Enter]', box(2, 4, 5, 6)],
    ['b{2,4}[Enter]', '(3000nm 0.008mm)[Enter]', box(2, 4, 3, 8)],
    ['p2,4[Enter]@4<0[Enter]', '@4<90[Enter][Enter]', { kind: 'polygon', points: corners }],
    ['w0.5[Enter]2,4[Enter]9,9[Enter][Backspace]6,4[Enter]', '6,8[Enter][Enter]', { points: corners, width: 500 }],
    ['tvdd[Enter]r', '3,6[Enter]', { text: 'vdd', origin: at(3, 6), angle: 90 }],
    ['Iinv[Enter]y', '3,6[Enter]', { cell: 'inv', origin: at(3, 6), mirror: true }],
    ['Avia[Enter]3[Enter]', '3,6[Enter]', { cell: 'via', repetition: array }],
    ['S[Down]2[Down]1[Enter]', '3,6[Enter]', box(3, 6, 5, 7)],
    [' m0,0[Enter]', '-5,1[Enter]', box(4, 5, 6, 7, 2)],
    [' c0,0[Enter]', '-5,1[Enter]', box(4, 5, 6, 7, 2)],
    [' r', '9,4[Enter]', box(7, 4, 9, 6, 2)],
    [' X', '7,0[Enter]', box(3, 4, 5, 6, 2)],
    ['V11.5,2[Enter]13,8[Enter]m0,0[Enter]', '2,0[Enter]', box(8, 3, 14, 7)],
  ])('%s%s', async (start, end, expected) => {
    const screen = await Screen.open();
    await screen.type(start);
    const before = picture(screen);
    await screen.type(end.slice(0, end.indexOf('[')));
    expect(picture(screen)).not.toEqual(before);
    await screen.type('[Esc]');
    expect(screen.lastLine).toContain('? help');
    expect(screen.editor.document.dirty).toBe(false);

    await screen.type(`[Esc]f${start}${end}`);
    expect(newest(screen)).toMatchObject(expected);
    expect(screen.title).toContain('chip.gds*');
    await screen.type('u');
    expect(contentOf(screen.editor.library)).toEqual(UNCHANGED);
    expect(screen.title).not.toContain('*');
    await screen.type('[Ctrl+R]');
    expect(newest(screen)).toMatchObject(expected);
  });
});

describe('point entry', () => {
  it('keeps the points when one is refused', async () => {
    const screen = await Screen.open();
    expect(await screen.type('b0,0[Enter]1;2[Enter]')).toContain('"1;2" is not a point');
    expect(await screen.type('[Ctrl+U]0,5[Enter]')).toContain('the box has no area');
    await screen.type('g[Esc]1,5[Enter]');
    expect(newest(screen)).toEqual(box(0, 0, 1, 5));
  });

  it('holds wires to the shape angle', async () => {
    const screen = await Screen.open();
    await screen.command('shapeangle(90)');
    await screen.type('w[Enter]0,5[Enter]g6,5.5[Enter][Enter][Enter]');
    expect(newest(screen)).toMatchObject({ points: [at(0, 5), at(6, 5)] });
  });

  it('offers the last answer, which Backspace clears without cancelling, and repeats on a dot', async () => {
    const screen = await Screen.open();
    await screen.type('w0.7[Enter]0,5[Enter]3,5[Enter][Enter].');
    expect(screen.lastLine).toContain('wire width in um: 0.7');
    await screen.type('[Backspace][Backspace][Backspace]0.3[Enter]0,6[Enter]3,6[Enter][Enter]');
    expect(newest(screen)).toMatchObject({ width: 300 });
  });

  it('names the keys that turn and mirror, at 80 columns', async () => {
    const screen = await Screen.open();
    await screen.type('Iinv[Enter]r');
    expect(screen.lastLine).toMatch(/90 deg.*r turn {2}x y mirror.*Esc cancel/);
  });
});

describe('the selection', () => {
  it('cycles through stacked shapes', async () => {
    const screen = await Screen.open();
    expect(await screen.type(' ')).toContain('1 of 2: box on 2/0');
    expect(await screen.type(' ')).toContain('2 of 2: box on 1/0');
    expect(screen.status).toContain('1 selected');
    expect(await screen.type('[Esc]v-1,-1[Enter]13,8[Enter]')).toContain('3 selected');
  });

  it.each<[string, string, object]>([
    ['10,5', '1,1 2,3[Down]5/0[Down]7=a\\;b', { ...box(1, 1, 2, 3, 5), properties: [{ attribute: 7, value: 'a;b' }] }],
    ['5,9.5', '[Down]0.25[Down][Right]', { width: 250, ends: 'square' }],
    ['15,7', '[Right]2', { text: 'clk2', layer: onLayer(1) }],
    ['3,2', 'via[Down][Down]90[Down]y', { cell: 'via', angle: 90, mirror: true }],
    ['15.5,0.5', '[Up][Up][Up]3,0[Up]2', { repetition: { columns: 3, rows: 2, columnStep: at(3, 0) } }],
  ])('at %s has its properties changed by %s', async (place, keys, expected) => {
    const screen = await Screen.open();
    await screen.type(`g${place}[Enter] P${keys}[Enter]`);
    expect(newest(screen)).toMatchObject(expected);
  });

  it('stays in the form while a value is wrong', async () => {
    const screen = await Screen.open();
    expect(await screen.type(' P[Down]nonesuch[Enter]')).toContain('"nonesuch" is not a layer');
    expect(screen.editor.document.dirty).toBe(false);
  });
});

it('edits in place, and says how many placements that affects', async () => {
  const screen = await Screen.open();
  await screen.type('g17.5,0.5[Enter]E');
  expect(screen.title).toMatch(/TOP > via .*in place: 3 placements/);
  await screen.type('b17,0[Enter]18,2[Enter][Backspace]');
  expect(newest(screen, 'via')).toEqual(box(0, 0, 1, 2));
  expect(screen.title).not.toContain('in place');
});

it('refuses every edit with --read-only', async () => {
  const screen = await Screen.open({ readOnly: true });
  expect(screen.title).toContain('read-only');
  for (const keys of ['b', ' x', 'P', 'C', ':addbox({0,0},{1,1})[Enter]', '[Ctrl+S]'])
    expect(await screen.type(keys)).toContain('opened with --read-only');
  expect(contentOf(screen.editor.library)).toEqual(UNCHANGED);
});

it('does for pasted keys what it does for slow ones', async () => {
  const keys =
    'zbhk[Enter]lll[Enter]jj[Enter]w0.3[Enter][Enter]L[Enter][Enter]f mk[Enter]k[Enter]u[Ctrl+R][Esc]o[PageDown][Up][Enter]' +
    '[Tab][Tab][PageDown][Esc]ta b[Enter]r[Enter]:echo(1)[Enter]?  b/e[Enter] ';
  const [pasted, slow] = [await Screen.open(), await Screen.open()];
  await pasted.type(keys);
  for (const key of keysOf(keys)) {
    slow.send(key);
    await slow.settle();
  }
  expect(pasted.editor.document.dirty).toBe(true);
  expect(contentOf(pasted.editor.library)).toEqual(contentOf(slow.editor.library));
  expect(pasted.lines).toEqual(slow.lines);
});
