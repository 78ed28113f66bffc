import type { Box } from './box.js';

export interface Group<T> {
  readonly a: T[];
  readonly b: T[];
}

interface Member extends Box {
  /** A member of the same group that is nearer to its leader. */
  link: Member | undefined;
  /** For a leader, the group's place in the result. */
  group: number;
}

/** Sorts the boxes of two lists into groups that lie more than `gap` from those of every other group. */
export function nearGroups<T extends Box>(a: readonly T[], b: readonly T[], gap: number): Group<T>[] {
  const items = a.concat(b);
  const members = items.map((box): Member => ({
    left: box.left,
    bottom: box.bottom,
    right: box.right + gap,
    top: box.top + gap,
    link: undefined,
    group: -1,
  }));
  const sorted = members.toSorted((first, second) => first.left - second.left);
  for (let at = 0; at < sorted.length; at++) {
    const { bottom, right, top } = sorted[at];
    const leader = leaderOf(sorted[at]);
    for (let next = at + 1; next < sorted.length && sorted[next].left <= right; next++) {
      if (sorted[next].bottom > top || sorted[next].top < bottom) continue;
      const other = leaderOf(sorted[next]);
      if (other !== leader) other.link = leader;
    }
  }
  const groups: Group<T>[] = [];
  items.forEach((item, at) => {
    const leader = leaderOf(members[at]);
    if (leader.group < 0) leader.group = groups.push({ a: [], b: [] }) - 1;
    groups[leader.group][at < a.length ? 'a' : 'b'].push(item);
  });
  return groups;
}

function leaderOf(member: Member): Member {
  let leader = member;
  while (leader.link) leader = leader.link = leader.link.link ?? leader.link;
  return leader;
}
