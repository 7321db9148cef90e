/** A typed array that grows. A plain array would live on the engine's heap, which is too small for a large model. */
export class NumberList<T extends Float64Array | Float32Array | Uint32Array> {
  length = 0;
  private items: T;

  constructor(private readonly kind: new (length: number) => T) {
    this.items = new kind(8);
  }

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new this.kind(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  toArray(): T {
    return this.items.slice(0, this.length) as T;
  }
}
