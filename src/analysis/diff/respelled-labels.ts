import { encodeFileString, readableString } from '../../foundation/file-string.js';
import type { Unmatched, UnmatchedList } from './unmatched.js';

const UNPRINTABLE = /[^ -~]/gu;

/** What a label becomes in OASIS, which allows only printable ASCII. Reticle writes %XX, and KLayout a star. */
function oasisSpellings(text: string): string[] {
  const bytes = encodeFileString(text).toString('latin1');
  return [
    bytes.replace(UNPRINTABLE, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`),
    readableString(text).replace(UNPRINTABLE, '*'),
  ];
}

/** Leaves out the pairs of labels that differ only because one was written to OASIS. */
export function withoutRespelled({ items, complete }: UnmatchedList): UnmatchedList {
  const isOasis = ({ side }: Unmatched): boolean => side.library.format === 'oasis';
  const key = ({ tag, position, count }: Unmatched, text = ''): string =>
    `${tag} ${position.x} ${position.y} ${count} ${text}`;
  const inOasis = new Map(items.filter(isOasis).map((item) => [key(item, item.text), item]));
  const paired = new Set<Unmatched>();
  for (const item of items) {
    if (isOasis(item) || inOasis.size === 0) continue;
    const twins = oasisSpellings(item.text ?? '').map((text) => inOasis.get(key(item, text)));
    const twin = twins.find((each) => each && !paired.has(each));
    if (twin) paired.add(item).add(twin);
  }
  return { items: items.filter((item) => !paired.has(item)), complete };
}
