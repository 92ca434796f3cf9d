/** A map that keeps at least its `size` most recently used entries, and at most twice as many. */
export class Recent<Value> {
  readonly #size: number;
  readonly #onForget: ((value: Value) => void) | undefined;
  #young = new Map<string, Value>();
  #old = new Map<string, Value>();

  constructor(size: number, onForget?: (value: Value) => void) {
    this.#size = size;
    this.#onForget = onForget;
  }

  get(key: string): Value | undefined {
    const young = this.#young.get(key);
    if (young !== undefined) return young;
    const old = this.#old.get(key);
    return old === undefined ? undefined : this.set(key, old);
  }

  set(key: string, value: Value): Value {
    this.#old.delete(key);
    if (this.#young.size >= this.#size && !this.#young.has(key)) {
      if (this.#onForget) for (const old of this.#old.values()) this.#onForget(old);
      this.#old = this.#young;
      this.#young = new Map();
    }
    this.#young.set(key, value);
    return value;
  }

  values(): Value[] {
    return [...this.#old.values(), ...this.#young.values()];
  }
}
