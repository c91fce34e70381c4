/** Hands out each name once. */
export class NamePool {
  readonly #taken: Set<string>;
  readonly #lastNumbers = new Map<string, number>();

  constructor(
    reserved: Iterable<string> = [],
    private readonly fold: (name: string) => string = (name) => name,
  ) {
    this.#taken = new Set([...reserved].map(fold));
  }

  isFree(name: string): boolean {
    return name !== '' && !this.#taken.has(this.fold(name));
  }

  /** The first free candidate, or else the last one with a number. */
  claim(...candidates: string[]): string {
    const name =
      candidates.find((one) => this.isFree(one)) ?? this.#numbered(candidates.findLast(Boolean) ?? '_');
    this.#taken.add(this.fold(name));
    return name;
  }

  #numbered(stem: string): string {
    let number = this.#lastNumbers.get(stem) ?? 1;
    while (!this.isFree(`${stem}${++number}`));
    this.#lastNumbers.set(stem, number);
    return `${stem}${number}`;
  }
}
