/** A map that forgets the entries set longest ago. */
export class Recent<Value> extends Map<string, Value> {
  readonly #limit: number;
  // Kept between evictions: a new iterator would walk over every deleted slot again.
  #oldest: Iterator<string, undefined> | undefined;

  constructor(limit: number) {
    super();
    this.#limit = limit;
  }

  override set(key: string, value: Value): this {
    // An iterator that lies idle would hold on to every table that the map outgrows.
    if (this.delete(key)) this.#oldest = undefined;
    super.set(key, value);
    if (this.size > this.#limit) {
      this.#oldest ??= this.keys();
      this.delete(this.#oldest.next().value as string);
    }
    return this;
  }
}
