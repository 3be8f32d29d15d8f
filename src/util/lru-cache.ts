/** A map that forgets the entry used longest ago, so that memory stays flat however long a kernel lives. */
export class LruCache<Key, Value> {
  private readonly entries = new Map<Key, Value>();

  constructor(
    private readonly capacity: number,
    private readonly onForget?: (value: Value) => void,
  ) {}

  get(key: Key): Value | undefined {
    const value = this.entries.get(key);
    if (value !== undefined) this.set(key, value);
    return value;
  }

  set(key: Key, value: Value): Value {
    this.entries.delete(key);
    this.entries.set(key, value);
    for (const oldest of this.entries.keys()) {
      if (this.entries.size <= this.capacity) break;
      this.forget(oldest);
    }
    return value;
  }

  forget(key: Key): void {
    const value = this.entries.get(key);
    if (this.entries.delete(key)) this.onForget?.(value as Value);
  }

  clear(): void {
    for (const key of this.entries.keys()) this.forget(key);
  }
}
