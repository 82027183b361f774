/** First in, first out. An array's own `shift` copies the whole of a long array. */
export class Fifo<T> {
  private items: (T | undefined)[] = [];
  private head = 0;

  get length(): number {
    return this.items.length - this.head;
  }

  push(item: T): void {
    this.items.push(item);
  }

  /** Takes the oldest item. There must be one. */
  shift(): T {
    const item = this.items[this.head] as T;
    this.items[this.head++] = undefined;
    if (this.head * 2 >= this.items.length) this.clear(this.items.slice(this.head));
    return item;
  }

  /** Puts items back at the front. */
  restore(items: (T | undefined)[]): void {
    this.clear(items.concat(this.items.slice(this.head)));
  }

  clear(rest: (T | undefined)[] = []): void {
    this.items = rest;
    this.head = 0;
  }
}
