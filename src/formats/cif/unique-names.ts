/** Hands out each name once. A repeat gets $1, $2 and so on, as in KLayout. */
export class UniqueNames {
  /** The last suffix tried for each name that is taken. */
  private readonly suffixes = new Map<string, number>();

  claim(wanted: string): string {
    let name = wanted;
    for (let suffix = this.suffixes.get(wanted) ?? 0; this.suffixes.has(name);) {
      name = `${wanted}$${++suffix}`;
      this.suffixes.set(wanted, suffix);
    }
    this.suffixes.set(name, 0);
    return name;
  }
}
