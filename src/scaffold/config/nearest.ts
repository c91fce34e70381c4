/** The number of letters to add, remove or change to make one text of another. */
export function distance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      next.push(
        Math.min((next[j] ?? 0) + 1, (row[j + 1] ?? 0) + 1, (row[j] ?? 0) + Number(from[i] !== to[j])),
      );
    }
    row = next;
  }
  return row[to.length] ?? 0;
}

const longestCompared = 200;

export function nearest(text: string, candidates: Iterable<string>): string | undefined {
  const folded = (one: string) => one.slice(0, longestCompared).toLowerCase();
  const measured = [...candidates].map((one) => ({ one, far: distance(folded(text), folded(one)) }));
  return measured.sort((a, b) => a.far - b.far)[0]?.one;
}

/** The end of a message about a name that matches nothing. */
export function suggestion(text: string, candidates: Iterable<string>): string {
  const found = nearest(text, candidates);
  return found === undefined ? 'remove it' : `did you mean "${found}"?`;
}
