import { Writable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { raw } from '../ansi/verbatim';
import { at } from '../validation/config-error';
import { log } from './dispatch';
import { nodeOf } from './node';
import { planOf } from './plan';

/** A stream that logs each line written to it. The lines are data: never markup, never a template. */
export function lineStream(logger: object, levelName: string): Writable {
  const { levels, limits } = planOf(nodeOf(logger));
  const least = at('level', () => levels.require(levelName));
  const level = levels.find(String(levelName)) ?? levels.nearest(least);
  const decoder = new StringDecoder();
  let unfinished = '';

  function logLine(line: string): void {
    const text = line.endsWith('\r') ? line.slice(0, -1) : line;
    if (text !== '') log(logger, level, [raw(text)], logLine, 'arguments');
  }

  return new Writable({
    write(chunk: Buffer, _encoding, done) {
      const lines = decoder.write(chunk).split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() as string;
      // A writer that never ends its line must not fill the memory.
      if (unfinished.length > limits.size / 4) {
        lines.push(unfinished);
        unfinished = '';
      }
      for (const line of lines) logLine(line);
      done();
    },
    final(done) {
      logLine(unfinished + decoder.end());
      done();
    },
  });
}
