const ZERO = 0x30;
/** A rank holds a number's length and its next few digits, and is small enough to share a double with an index. */
const RANKED_DIGITS = 6;
const PER_LENGTH = 10 ** RANKED_DIGITS;
const LONGEST_NUMBER = 40;
const AFTER_NUMBERS = (LONGEST_NUMBER + 1) * PER_LENGTH;

const isDigit = (name: string, at: number): boolean =>
  at < name.length && name.charCodeAt(at) >= ZERO && name.charCodeAt(at) <= ZERO + 9;

/** Orders what stands at a place in a name: its end (0), a number, or one character. */
function rankAt(name: string, at: number): number {
  if (at >= name.length) return 0;
  let [length, value] = [0, 0];
  for (; length < LONGEST_NUMBER && isDigit(name, at + length); length++)
    if (length < RANKED_DIGITS) value = value * 10 + name.charCodeAt(at + length) - ZERO;
  if (length > 0) return length * PER_LENGTH + value;
  const code = name.charCodeAt(at);
  return code < ZERO ? code + 1 : AFTER_NUMBERS + code;
}

function charactersIn(rank: number): number {
  return rank < PER_LENGTH || rank >= AFTER_NUMBERS ? 1 : Math.min(RANKED_DIGITS, Math.floor(rank / PER_LENGTH));
}

/** Where the names first differ, or the number in which they do begins. They agree up to `from`. */
function firstDifference(names: readonly string[], group: Uint32Array, from: number): number {
  const first = names[group[0]];
  let end = first.length;
  for (let member = 1; member < group.length; member++) {
    const name = names[group[member]];
    let at = from;
    while (at < end && at < name.length && name.charCodeAt(at) === first.charCodeAt(at)) at++;
    end = at;
  }
  while (end > from && isDigit(first, end - 1)) end--;
  return end;
}

/** Shorter numbers come first: c2 before c10. A radix sort, since a comparing one takes many times longer. */
export function sortedByName<T extends { readonly name: string }>(items: readonly T[]): T[] {
  const names = items.map(({ name }) => name);
  const count = names.length;
  const order = new Uint32Array(count).map((_, index) => index);
  const allKeys = new Float64Array(count);
  const waiting = count > 1 ? [{ group: order, from: 0 }] : [];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { group, from } = next;
    const at = firstDifference(names, group, from);
    const keys = allKeys.subarray(0, group.length);
    for (let member = 0; member < keys.length; member++)
      keys[member] = rankAt(names[group[member]], at) * count + group[member];
    keys.sort();
    for (let start = 0, end = 0; start < keys.length; start = end) {
      const rank = Math.floor(keys[start] / count);
      for (; end < keys.length && keys[end] < (rank + 1) * count; end++) group[end] = keys[end] - rank * count;
      if (end - start > 1 && rank > 0)
        waiting.push({ group: group.subarray(start, end), from: at + charactersIn(rank) });
    }
  }
  return Array.from(order, (index) => items[index]);
}
