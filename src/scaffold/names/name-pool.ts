/** Hands out each name once. */
export class NamePool {
  readonly #taken: Set<string>;
  readonly #lastNumbers = new Map<string, number>();
  /** The names of an earlier run that have yet to be claimed, by what each stood for. */
  readonly #setAside = new Map<string, string>();

  constructor(
    reserved: Iterable<string> = [],
    private readonly fold: (name: string) => string = (name) => name,
  ) {
    this.#taken = new Set([...reserved].map(fold));
  }

  /** Sets names aside for what had them in an earlier run. */
  remember(names: Iterable<readonly [origin: string, name: string]>): this {
    for (const [origin, name] of names) {
      if (this.isFree(name) && !this.#setAside.has(origin)) this.#setAside.set(origin, this.claim(name));
    }
    return this;
  }

  remembers(origin: string): boolean {
    return this.#setAside.has(origin);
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

  /** The name that was set aside for `origin`, or else one of the candidates. */
  claimFor(origin: string, ...candidates: string[]): string {
    const name = this.#setAside.get(origin);
    this.#setAside.delete(origin);
    return name ?? this.claim(...candidates);
  }

  /** Claims this very name, even from what it was set aside for. False if it has been handed out. */
  insistOn(name: string): boolean {
    const holder = [...this.#setAside].find(([, own]) => own === name)?.[0];
    if (holder !== undefined) return this.#setAside.delete(holder);
    return this.isFree(name) && this.claim(name) === name;
  }

  #numbered(stem: string): string {
    let number = this.#lastNumbers.get(stem) ?? 1;
    while (!this.isFree(`${stem}${++number}`));
    this.#lastNumbers.set(stem, number);
    return `${stem}${number}`;
  }
}
