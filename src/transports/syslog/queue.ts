import { heapLimit } from '../../process/allowance';
import { Fifo } from '../../process/fifo';
import type { Message } from './message';

const MOST_BYTES = 64 * 1024 * 1024;

/** What all queues hold together. */
let total = 0;

/**
 * The bytes that a queue may hold by default. It is never more than what is free of a third of the
 * heap, so any number of queues share that third, and none is left with nothing.
 */
export function defaultRoom(): number {
  const heap = heapLimit();
  return Math.min(MOST_BYTES, heap / 8, Math.max(heap / 3 - total, heap / 256));
}

/** Messages that wait to be sent, oldest first. */
export class MessageQueue {
  bytes = 0;
  private readonly messages = new Fifo<Message>();

  get length(): number {
    return this.messages.length;
  }

  push(message: Message): void {
    this.messages.push(message);
    this.grow(message.length);
  }

  /** Takes the oldest message. The queue must not be empty. */
  shift(): Message {
    const message = this.messages.shift();
    this.grow(-message.length);
    return message;
  }

  /** Takes the oldest messages, until they make `bytes` or none is left. */
  take(bytes: number): Message[] {
    const taken: Message[] = [];
    const rest = Math.max(0, this.bytes - bytes);
    while (this.bytes > rest) taken.push(this.shift());
    return taken;
  }

  /** Puts back at the front what `take` gave. */
  restore(messages: Message[]): void {
    if (messages.length === 0) return;
    this.messages.restore(messages);
    for (const message of messages) this.grow(message.length);
  }

  clear(): void {
    this.grow(-this.bytes);
    this.messages.clear();
  }

  private grow(bytes: number): void {
    this.bytes += bytes;
    total += bytes;
  }
}
