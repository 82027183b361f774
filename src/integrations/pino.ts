import type { Serializers } from '../pipeline/wrappers/serializers';
import { defined } from '../validation/options';
import { isObject, isPlain } from '../values/kinds';
import { type Fields, assignFields, define } from '../values/properties';
import { type Scope, scopeOf } from '../route/scope';
import { levelsOf, nearest, serializersAlong } from '../route/inherit';
import type { LoggerOptions } from '../setup/options';

// Fastify and pino-http take any logger for pino's. Each begins with a child of its own, and they and
// their plug-ins use that and its descendants as they would use pino's.

/** The first child is given all the framework's own options, of which it blanks this one. */
const isFirst = (options: unknown): boolean => isObject(options) && 'genReqId' in options;

/** Whether a logger is such a child, or below one. */
export const isPinos = (scope: Scope): boolean =>
  nearest(scope.lineage(), 'takesPinoCalls') === true;

/** Of pino's options of a child, those that huelog has. */
function fromPino(given: Fields, parent: Scope): Fields {
  const { level, redact, backtrace, throttle } = given;
  const theirs = (given.serializers ?? {}) as Serializers;
  const serializers: Fields = {};
  // A route of Fastify's inherits those of its plug-in through the prototype.
  for (const key in theirs) {
    // pino's own for errors would cost them their causes and their place below the line.
    if (theirs[key]?.name !== 'errSerializer') define(serializers, key, theirs[key]);
  }
  // The logger's own may be hiding something.
  if (isFirst(given)) assignFields(serializers, serializersAlong(parent.lineage()));
  return {
    ...(level === 'silent' ? { silent: true } : { level }),
    redact: isPlain(redact) ? defined({ ...redact, remove: undefined }) : redact,
    serializers,
    backtrace,
    throttle,
  };
}

/** Checks the second argument of `child`. Undefined means that there is nothing to change. */
export function childOptions(
  given: unknown,
  parent: Scope,
  isNamed: boolean,
): LoggerOptions | undefined {
  const { dialect } = parent;
  if (!isPlain(given)) return dialect.readChildOptions(given, isNamed);
  // Fastify passes an empty one for each request.
  if (Object.keys(given).length === 0) return undefined;
  return isFirst(given) || isPinos(parent)
    ? dialect.readOptions(fromPino(given, parent))
    : dialect.readChildOptions(given, isNamed);
}

/** Prepares a framework's first child. Both look for the names of the levels in its `levels.values`. */
export function equipChild(child: object, given: unknown): void {
  if (!isFirst(given)) return;
  const scope = scopeOf(child);
  scope.update({ takesPinoCalls: true });
  const { map } = levelsOf(scope);
  const levels = { ...map };
  define(levels, 'values', { fatal: 0, trace: 0, silent: Infinity, ...map }, false);
  define(child, 'levels', levels, false);
}

function bindings(this: object): Fields {
  return scopeOf(this).layers.reduce((all, { source }) => assignFields(all, source), {});
}

/** What such a child has of pino's members, where a logger has none of that name. */
export function pinoMember(key: string | symbol, child: object): unknown {
  if (key === 'bindings') return isPinos(scopeOf(child)) ? bindings : undefined;
  // With `customProps`, pino-http compares the text of those with that of a child's fields, through
  // symbols that pino alone has. These never match, so it adds them again, which repeats no key here.
  const name = typeof key === 'symbol' && key.description;
  return name === 'pino.stringify' ? () => 'props' : name === 'pino.chindings' ? '' : undefined;
}
