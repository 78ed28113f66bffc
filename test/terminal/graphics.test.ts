/* eslint-disable no-control-regex */
import { inflateSync } from 'node:zlib';
import { expect, it } from 'vitest';
import type { Image } from '../../src/render/image.js';
import { encodeKitty } from '../../src/terminal/kitty.js';
import { parseFrame } from '../../src/terminal/parse-frame.js';
import { quantize } from '../../src/terminal/quantize.js';
import { Screen, type PlacedImage } from '../../src/terminal/screen.js';
import { encodeSixel } from '../../src/terminal/sixel.js';
import { XTERM } from './emulator.js';

function picture(width: number, height: number, color: (x: number, y: number) => number[]): Image {
  const pixels = Array.from({ length: width * height }, (_, at) => color(at % width, Math.floor(at / width)));
  return { width, height, data: Uint8Array.from(pixels.flat()) };
}

function decodeSixel(text: string): Image {
  const [, columns, rows, body] = /\x1bP0;1q"1;1;(\d+);(\d+)(.*?)\x1b\\/.exec(text)!;
  const image = picture(Number(columns), Number(rows), () => [1, 1, 1]);
  const palette: number[][] = [];
  let [x, y, current] = [0, 0, 0];
  for (const [token, index, percents, count, dots] of body.matchAll(
    /#(\d+)(?:;2;([\d;]+))?|(?:!(\d+))?([?-~])|[$-]/g,
  )) {
    if (percents) palette[Number(index)] = percents.split(';').map((percent) => Math.round(Number(percent) * 2.55));
    if (index) current = Number(index);
    else if (!dots) [x, y] = [0, token === '-' ? y + 6 : y];
    for (let left = dots ? Number(count ?? 1) : 0; left > 0; left--, x++) {
      for (let bit = 0; bit < 6; bit++) {
        if ((dots.charCodeAt(0) - 63) & (1 << bit)) image.data.set(palette[current], 3 * ((y + bit) * image.width + x));
      }
    }
  }
  return image;
}

function show(screen: Screen, text: string, image?: PlacedImage): string {
  const plan = screen.plan({ grid: parseFrame(text, 6, 4), image });
  plan.commit();
  return plan.text;
}

const checks = (x: number, y: number) => [51 * (Math.floor(x / 5) % 6), 51 * (y % 6), 255];
const place = { column: 1, row: 1, columns: 4, rows: 2, image: picture(20, 16, checks) };

it('encodes sixel exactly when the palette suffices', () => {
  expect(decodeSixel(encodeSixel(quantize(place.image)))).toEqual(place.image);
});

it('stays close with more colours than the palette holds', () => {
  const image = picture(100, 100, (x, y) => [2 * x, 2 * y, x + y]);
  const { data } = decodeSixel(encodeSixel(quantize(image)));
  expect(Math.max(...data.map((value, at) => Math.abs(value - image.data[at])))).toBeLessThan(24);
});

it('encodes kitty in quiet chunks', () => {
  let seed = 1;
  const image = picture(60, 50, () => [0, 0, 0].map(() => (seed = (seed * 48271) % 2147483647) & 255));
  const chunks = [...encodeKitty(image, 1, 6, 3).matchAll(/\x1b_G([^;]*);([^\x1b]{1,4096})\x1b\\/g)];
  expect(chunks[0][1]).toContain('i=1,c=6,r=3,C=1,f=24,o=z,s=60,v=50');
  expect(chunks.map(([, keys]) => keys.slice(-7))).toEqual(['q=2,m=1', 'q=2,m=1', 'q=2,m=0']);
  expect(inflateSync(Buffer.from(chunks.map((chunk) => chunk[2]).join(''), 'base64'))).toEqual(Buffer.from(image.data));
});

it('draws text over sixel and repairs only the cells it leaves', () => {
  const screen = new Screen(XTERM);
  const image = { ...place, protocol: 'sixel' } as const;
  expect(show(screen, '\n\n  +', image)).toMatch(/\x1b\[2;2H\x1bP.*\x1b\\.*\+/);
  expect(show(screen, '\n\n  +', image)).toBe('');
  const moved = show(screen, '\n\n   +', image);
  expect(moved).toContain('\x1b[3;3H\x1bP');
  expect(decodeSixel(moved)).toEqual(picture(5, 8, (x, y) => checks(x + 5, y + 8)));
  expect(show(screen, '')).toContain('\x1b[2J');
});

it('sends a kitty image once, shows it around the text, replaces it, and removes it', () => {
  const screen = new Screen(XTERM);
  const image = { ...place, protocol: 'kitty' } as const;
  const commands = (text: string) => [...text.matchAll(/\x1b_G(.*?)(?:,C=1)?,q=2/g)].map(([, keys]) => keys);
  const whole = 'p=8,x=0,y=0,w=20,h=16,c=4,r=2';
  expect(commands(show(screen, '', image))).toEqual(['a=t,i=1,f=24,o=z,s=20,v=16', `a=p,i=1,${whole}`]);
  expect(commands(show(screen, '\n +', image))).toEqual([
    'a=p,i=1,p=9,x=5,y=0,w=15,h=8,c=3,r=1',
    'a=p,i=1,p=14,x=0,y=8,w=20,h=8,c=4,r=1',
    'a=d,d=i,i=1,p=8',
  ]);
  expect(show(screen, '\n +', image)).toBe('');
  expect(commands(show(screen, '', { ...image, image: { ...image.image } }))).toEqual([
    'a=t,i=2,f=24,o=z,s=20,v=16',
    `a=p,i=2,${whole}`,
    'a=d,d=I,i=1',
  ]);
  expect(show(screen, '')).toContain('a=d,d=I,i=2');
});
