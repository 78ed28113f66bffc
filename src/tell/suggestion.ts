const LONGEST_NAME = 64;

/** Insertions, deletions, changes and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] && i > 1 && j > 1 ? rows[i - 2][j - 2] + 1 : Infinity;
      row.push(Math.min(swap, row[j - 1] + 1, rows[i - 1][j] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1])));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** "unknown function 'adbox'; did you mean 'addbox'?" */
export function unknownName(kind: string, name: string, known: Iterable<string>): string {
  let hint = '';
  let limit = name.length > LONGEST_NAME ? 0 : Math.floor(name.length / 3) + 1;
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= limit) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < limit) [hint, limit] = [`; did you mean '${candidate}'?`, distance];
  }
  return `unknown ${kind} '${name}'${hint}`;
}
