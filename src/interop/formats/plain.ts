import type { Format } from 'logform';
import { MESSAGE, SPLAT } from 'triple-beam';
import { stripAnsi } from '../../ansi/strip';
import type { Info } from '../../record/record';
import { isCopied } from '../../values/kinds';
import { copyInfo } from '../info/copy';
import { renderings } from '../info/notes';
import { withoutSpelledColors } from '../info/text';
import { markStock } from './whose';

/** Works in place, and so enters only what `copyInfo` has copied. */
function stripStrings(holder: object, keys: PropertyKey[], seen: Set<object>): void {
  seen.add(holder);
  for (const key of keys) {
    const value: unknown = Reflect.get(holder, key);
    if (typeof value === 'string') Reflect.set(holder, key, stripAnsi(value));
    if (isCopied(value) && !seen.has(value))
      stripStrings(value, Object.getOwnPropertyNames(value), seen);
  }
}

/** A format that removes escape sequences from a copy of the record. */
export function plain(): Format {
  return markStock({
    options: {},
    transform(info: Info): Info {
      const copy = copyInfo(info);
      renderings.delete(copy);
      stripStrings(copy, [...Object.keys(copy), MESSAGE, SPLAT], new Set());
      if (typeof copy[MESSAGE] === 'string') copy[MESSAGE] = withoutSpelledColors(copy[MESSAGE]);
      return copy;
    },
  });
}
