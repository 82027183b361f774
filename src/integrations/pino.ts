import { CURRENT_SCOPE, type Front, LOG, currentRoute } from '../front/front';
import type { Serializers } from '../pipeline/steps/serializers';
import { serializersAlong } from '../route/inherit';
import { SCOPE } from '../route/scope';
import { defined } from '../validation/options';
import { isObject, isPlain } from '../values/kinds';
import { type Fields, assignFields, define } from '../values/properties';

// Fastify and pino-http take any logger for pino's. Each begins with a child of its own, and they and
// their plug-ins use that and its descendants as they would use pino's.

/** A logger class's `child`, with options that are those of `huelog`. */
type MakeChild = (parent: Front, fields: string | object, options?: object) => Front;

/** A framework gives its first child all its own options, of which it blanks this one. */
export const isPinoOptions = (options: unknown): options is Fields =>
  isObject(options) && 'genReqId' in options;

/** Of pino's options of a child, those that huelog has. `own` serializers win, as they may be hiding something. */
function fromPino(given: unknown, own: Serializers = {}): object | undefined {
  // Fastify passes an empty one for each request.
  if (!isObject(given) || Object.keys(given).length === 0) return undefined;
  const { level, redact, backtrace, throttle, serializers: theirs = {} } = given as Fields;
  const serializers: Fields = {};
  // A route of Fastify's inherits those of its plug-in through the prototype.
  for (const key in theirs as Serializers) {
    const serializer = (theirs as Serializers)[key];
    // pino's own for errors would cost them their causes and their place below the line.
    if (serializer?.name !== 'errSerializer') define(serializers, key, serializer);
  }
  return {
    ...(level === 'silent' ? { silent: true } : { level }),
    redact: isPlain(redact) ? defined({ ...redact, remove: undefined }) : redact,
    serializers: assignFields(serializers, own),
    backtrace,
    throttle,
  };
}

function bindings(this: Front): Fields {
  return this[SCOPE].layers.reduce((all, { source }) => assignFields(all, source), {});
}

const HAS_SYMBOLS = Symbol('huelog.pinoSymbols');

/**
 * With `customProps`, pino-http compares the text of those with that of a child's fields, through
 * symbols that pino alone has, and so only a Proxy can answer. These never match, so it adds the
 * fields again, which repeats no key here.
 */
function addPinoSymbols(child: object): void {
  if (Reflect.get(child, HAS_SYMBOLS)) return;
  const symbols = new Proxy(Object.create(Object.getPrototypeOf(child) as object) as object, {
    get(prototype, key, receiver): unknown {
      const name = typeof key === 'symbol' && key.description;
      if (name === 'pino.stringify') return () => 'props';
      if (name === 'pino.chindings') return '';
      return key === HAS_SYMBOLS || Reflect.get(prototype, key, receiver);
    },
  });
  Object.setPrototypeOf(child, symbols);
}

/** Makes a framework's first child, which passes pino's members on to its descendants. */
export function firstPinoChild(
  parent: Front,
  fields: string | object,
  given: Fields,
  make: MakeChild,
): Front {
  const { levels } = currentRoute(parent);
  const lowest = levels.own('trace') ?? levels.nearest(0);

  function child(this: Front, more: string | object, options?: unknown): Front {
    return withMembers(make(this, more, fromPino(options)));
  }
  function withMembers(logger: Front): Front {
    if (given.customProps) addPinoSymbols(logger);
    const trace = (...args: unknown[]): Front => {
      logger[LOG](lowest, 'arguments', args, trace);
      return logger;
    };
    return Object.assign(logger, { bindings, child, trace });
  }

  const own = serializersAlong(parent[CURRENT_SCOPE]().lineage());
  const first = withMembers(make(parent, fields, fromPino(given, own)));
  first[SCOPE].update({ takesPinoCalls: true });
  // Both frameworks look for the names of the levels here.
  const names = { ...levels.map };
  define(names, 'values', { fatal: 0, trace: 0, silent: Infinity, ...levels.map }, false);
  define(first, 'levels', names, false);
  return first;
}
