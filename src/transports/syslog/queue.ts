import type { Message } from './message';

/** Messages that wait to be sent, oldest first. */
export class MessageQueue {
  bytes = 0;
  private messages: Message[] = [];
  /** `Array#shift` copies a long array, so taken messages are passed over and cut off in bulk. */
  private head = 0;

  get length(): number {
    return this.messages.length - this.head;
  }

  push(message: Message): void {
    this.messages.push(message);
    this.bytes += message.length;
  }

  /** Takes the oldest message. The queue must not be empty. */
  shift(): Message {
    const message = this.messages[this.head];
    this.messages[this.head++] = '';
    this.bytes -= message.length;
    if (this.head >= this.length) {
      this.messages = this.messages.slice(this.head);
      this.head = 0;
    }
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
    this.messages = messages.concat(this.messages.slice(this.head));
    this.head = 0;
    for (const message of messages) this.bytes += message.length;
  }
}
