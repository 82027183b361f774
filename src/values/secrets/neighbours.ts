import { read } from '../properties';

// Values whose names are not their keys, but stand beside them: in lists, or in `{ name, value }`.

const HEADER_NAME =
  /^(?:host|user-agent|(?:proxy-)?authorization|(?:set-)?cookie|accept|(?:x|content|accept)-.+)$/i;

/** Whether a list may hold keys and values in turn: it is one pair in a list of them, or it is raw headers. */
export function holdsPairs(items: unknown[], key: string): boolean {
  if (items.length % 2 !== 0 || typeof items[0] !== 'string') return false;
  if (/^raw(?:Headers|Trailers)$/.test(key)) return true;
  if (items.length === 2 && /^\d+$|headers$/i.test(key)) return true;
  return items
    .slice(0, 64)
    .some((item, at) => at % 2 === 0 && typeof item === 'string' && HEADER_NAME.test(item));
}

/** A request's raw headers begin with its host. A list of names, such as `['host', 'password']`, does not. */
export function beginsWithHost(items: object): boolean {
  const name = read(items, 0);
  return (name === 'Host' || name === 'host') && /[.:]|^localhost$/.test(String(read(items, 1)));
}

/** Whether an item of a command's arguments is an option, and the next one is its value. */
export function isOption(name: string, next: unknown): boolean {
  return (
    name.startsWith('--') &&
    !name.includes('=') &&
    typeof next === 'string' &&
    !next.startsWith('--')
  );
}

/** The name for a key that is `value`, `args`, or an index of raw headers that winston has spread. */
export function nameBeside(key: string, value: unknown, holder: object): unknown {
  // A client of Redis puts the command that failed on its error.
  if (key === 'args') return read(holder, 'name') === 'auth' && 'password';
  if (typeof value !== 'string') return undefined;
  if (key === 'value') return read(holder, 'name') ?? read(holder, 'key') ?? read(holder, 'path');
  return Number(key) % 2 === 1 && beginsWithHost(holder) && read(holder, Number(key) - 1);
}
