import { isPlain } from '../../values/kinds';
import { ConfigError, joinPath } from '../../validation/config-error';
import { nearest, quote, suggest } from '../../validation/suggest';
import { pythonConstant } from './constants';
import type { Entry } from './entry';
import type { Problems } from './problems';
import type { Secrets } from './secrets';

/** Bounds on a config once its aliases and references are followed. */
export const MOST_VALUES = 100_000;
export const MOST_DEPTH = 40;
const CHARACTERS_IN_A_VALUE = 50;

const SECTIONS = ['formatters', 'filters', 'handlers'];
const METHODS = ['transform', 'log', 'filter', 'parse', 'write'];

/** A format or a stream can be a plain object too. */
function isData(value: unknown): value is Entry {
  return isPlain(value) && !METHODS.some((name) => typeof value[name] === 'function');
}

/** What a QueueHandler's `queue` and `listener` point to is never used. */
function isUnused(entry: Entry, key: string): boolean {
  const kind = entry.class ?? entry['()'];
  const isQueue = typeof kind === 'string' && /Queue(Handler|Listener)$/.test(kind);
  return isQueue && (key === 'queue' || key === 'listener');
}

class Resolver {
  /** The top-level keys that `cfg://` points into. */
  readonly sources = new Set<string>();
  private readonly ancestors = new Set<object>();
  private size = 0;

  constructor(
    private readonly config: Entry,
    private readonly secrets: Secrets,
    private readonly problems: Problems,
  ) {}

  /** What has no reference in it is returned itself: a `defaultMeta` may change later. */
  resolve(value: unknown, path: string, depth: number): unknown {
    this.size += 1 + (typeof value === 'string' ? value.length / CHARACTERS_IN_A_VALUE : 0);
    if (this.size > MOST_VALUES || depth > MOST_DEPTH) {
      throw new ConfigError(path, 'is too large or too deep. Do its references form a loop?');
    }
    if (typeof value === 'string') return this.resolveText(value, path, depth);
    if ((!Array.isArray(value) && !isData(value)) || this.ancestors.has(value)) return value;
    this.ancestors.add(value);
    const before = Object.entries(value);
    const after = before.map(([key, item]): [string, unknown] => {
      // What stands under Python's "." counts as the entry's own.
      const place = joinPath(path, Array.isArray(value) ? `[${key}]` : key === '.' ? '' : key);
      if (key === '__proto__') throw new ConfigError(place, 'cannot be a key. Remove it.');
      return [key, isUnused(value as Entry, key) ? item : this.resolve(item, place, depth + 1)];
    });
    this.ancestors.delete(value);
    if (after.every(([, item], index) => item === before[index][1])) return value;
    return Array.isArray(value) ? after.map(([, item]) => item) : Object.fromEntries(after);
  }

  /** A reference that fails stays as it is written. */
  private resolveText(written: string, path: string, depth: number): unknown {
    const isLink = written.startsWith('cfg://');
    const found = this.problems.at('', () => [
      isLink ? this.follow(written, path) : this.fill(written, path),
    ]);
    if (!found) return written;
    return isLink ? this.resolve(found[0], path, depth + 1) : found[0];
  }

  private fill(written: string, path: string): unknown {
    const text = this.secrets.expand(written, path);
    if (!text.startsWith('ext://')) return text;
    const value = pythonConstant(text.slice('ext://'.length).trim());
    if (value !== undefined) return value;
    const advice =
      "It can name sys.stdout, sys.stderr and logging's constants, and loads no module.";
    throw new ConfigError(path, `${quote(text)} is not known. ${advice}`, text);
  }

  private follow(reference: string, path: string): unknown {
    const steps = [...reference.slice('cfg://'.length).matchAll(/\[([^[\]]*)\]|[^.[\]]+/g)].map(
      ([whole, inner]) => (inner ?? whole).trim(),
    );
    // Also for a reference that fails: the key that it was meant for is no unknown option.
    const [first = ''] = steps;
    const isThere = Object.hasOwn(this.config, first);
    this.sources.add(isThere ? first : (nearest(first, Object.keys(this.config)) ?? first));
    let value: unknown = this.config;
    for (const step of steps.length > 0 ? steps : ['']) {
      const holder = (Array.isArray(value) || isPlain(value) ? value : {}) as Entry;
      if (!Object.hasOwn(holder, step)) {
        const advice = suggest(step, Object.keys(holder));
        throw new ConfigError(path, `${quote(reference)} leads nowhere. ${advice}`);
      }
      value = holder[step];
    }
    // In Python, cfg://handlers.file is the handler itself. Here its name stands for that.
    return steps.length === 2 && SECTIONS.includes(steps[0]) ? steps[1] : value;
  }
}

/** The config with `${env:…}`, `ext://` and `cfg://` filled in. The given one is not changed. */
export function resolveReferences(
  config: Entry,
  secrets: Secrets,
  problems: Problems,
): { resolved: Entry; sources: ReadonlySet<string> } {
  const resolver = new Resolver(config, secrets, problems);
  return { resolved: resolver.resolve(config, '', 0) as Entry, sources: resolver.sources };
}
