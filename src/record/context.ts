import { AsyncLocalStorage } from 'node:async_hooks';
import { serialized, spreadOf } from '../values/instances';
import { isPlain } from '../values/kinds';
import { assignFields } from '../values/properties';
import { Layer } from './layer';

/** An outermost context, with all that runs inside it. */
export class Request {
  /** What wrappers keep for it, each under a key of its own. It is freed with the request. */
  kept: Map<object, unknown> | undefined = undefined;
}

export interface Context {
  readonly layer: Layer;
  readonly request: Request;
}

// Made on first use: on Node 20 and 22 it slows down every promise in the process.
let storage: AsyncLocalStorage<Context> | undefined;

export function contexts(): AsyncLocalStorage<Context> {
  return (storage ??= new AsyncLocalStorage());
}

export function currentContext(): Context | undefined {
  return storage?.getStore();
}

/** A context that adds `fields` to those of `outer`. */
export function createContext(
  fields: object,
  outer: Context | undefined,
  request = outer?.request ?? new Request(),
): Context {
  const inherited = outer ? assignFields({}, outer.layer.source) : {};
  const all = assignFields(inherited, isPlain(fields) ? serialized(fields) : spreadOf(fields));
  return { layer: new Layer(all), request };
}

/** The context that an exception has left in this turn. Its handler runs outside of it. */
let unwound: Context | undefined;

export function runIn<T>(context: Context, run: () => T): T {
  let hasThrown = true;
  unwound = undefined;
  // No `catch`, after which Node would show this line as the exception's place.
  try {
    const result = contexts().run(context, run);
    hasThrown = false;
    return result;
  } finally {
    if (!hasThrown) unwound = undefined;
    else if (!unwound) {
      unwound = context;
      void Promise.resolve().then(() => (unwound = undefined));
    }
  }
}

/** Runs the handler of an uncaught exception in the context where that was thrown. */
export function whereThrown<T>(handle: () => T): T {
  return unwound ? contexts().run(unwound, handle) : handle();
}

/**
 * Runs `run`, and adds `fields` to every record that is logged inside it, by any logger and across
 * awaits. An inner context adds to the outer one.
 */
export function withContext<T>(fields: object, run: () => T): T {
  if (typeof fields !== 'object' || fields === null || typeof run !== 'function') {
    throw new TypeError(
      'withContext takes an object and a function: withContext({ requestId }, () => ...)',
    );
  }
  return runIn(createContext(fields, currentContext()), run);
}
