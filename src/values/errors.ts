import { isClientError, summarise } from './client-errors';
import { giveClass, toJSONGiver } from './copy-class';
import { type ErrorParts, HIDDEN_PARTS } from './error-parts';
import { isPlain } from './kinds';
import { type Fields, define, freeKey, ownFields, read } from './properties';
import type { Redaction } from './redaction';

function textAt(error: object, key: string): string | undefined {
  const value = read(error, key);
  return typeof value === 'string' ? value : undefined;
}

/** Whether the error's class says how to serialise it, as HTTP clients do to hide their sockets. */
export function hasOwnSerializer(error: Error): boolean {
  const toJSON = read(error, 'toJSON');
  return typeof toJSON === 'function' && toJSON !== errorToJSON;
}

function propertiesOf(error: Error): Fields {
  if (hasOwnSerializer(error)) {
    try {
      const chosen = (error as Error & { toJSON(): unknown }).toJSON();
      if (isPlain(chosen)) return ownFields(chosen);
    } catch {
      // Its own properties are still worth having.
    }
  }
  return ownFields(error);
}

/** Whether an error's own `toJSON`, if it has one, gives its message. Otherwise that may be a secret. */
export function showsMessage(error: Error): boolean {
  return !hasOwnSerializer(error) || propertiesOf(error).message === read(error, 'message');
}

/** The two errors of a SuppressedError, which are not listed among its properties. */
export const SUPPRESSED_KEYS = ['error', 'suppressed'];

/** An error's parts as it has them. */
export function ownPartsOf(error: Error, own = propertiesOf(error)): ErrorParts {
  const { name, message, stack, cause, ...properties } = own;
  const named = textAt(error, 'name') ?? 'Error';
  const text = read(error, 'message');
  const members = read(error, 'errors');
  const errors = Array.isArray(members) ? members : undefined;
  if (errors) delete properties.errors;
  if (typeof text !== 'string' && text !== undefined) properties.message = text;
  if (named === 'SuppressedError')
    for (const key of SUPPRESSED_KEYS) if (key in error) properties[key] = read(error, key);
  return {
    // A subclass that sets no name is still best known by its class.
    type: (named === 'Error' && textAt(Object(read(error, 'constructor')), 'name')) || named,
    message: typeof text === 'string' ? text : '',
    stack: textAt(error, 'stack'),
    properties,
    cause: read(error, 'cause'),
    errors,
  };
}

/** An error's parts as they are shown: an HTTP client's are a summary, with no credentials. */
export function partsOf(error: Error, place?: Redaction): ErrorParts {
  return isClientError(error) ? summarise(error, ownPartsOf(error, {}), place) : ownPartsOf(error);
}

/** An error as JSON shows it. Nested errors are left for the caller's walk to reach. */
export function errorData(error: Error, place?: Redaction): Fields {
  const { type, message, stack, properties, cause, errors } = partsOf(error, place);
  const data: Fields = { type, message, stack };
  for (const key of Object.keys(properties)) define(data, freeKey(data, key), properties[key]);
  if (cause !== undefined) data.cause = cause;
  if (errors) data.errors = errors;
  return data;
}

const serialized = new WeakMap<Error, Fields>();

// The same object each time, or a serialiser could not see that a chain of causes loops.
function errorToJSON(this: unknown): Fields {
  const error = this as Error;
  // An Error too, as `JSON.stringify` gives this to the replacer, which may scrub errors.
  const data = serialized.get(error) ?? (emptyError() as unknown as Fields);
  for (const key of Object.getOwnPropertyNames(data)) delete data[key];
  for (const [key, value] of Object.entries(errorData(error))) define(data, key, value);
  giveClass(data, error);
  removeToJSON(data);
  if (data.name !== error.name) define(data, 'name', error.name, false);
  serialized.set(error, data);
  return data;
}

/** Has `JSON.stringify` show the copy of an error whole. */
export const addToJSON = toJSONGiver(errorToJSON);

/** Has `JSON.stringify` show a copy's own properties, whatever its class says. */
export const removeToJSON = toJSONGiver(undefined);

const listOwn = toJSONGiver(function () {
  return { ...(this as object) };
});

/**
 * For a copy that has what an error's `toJSON` gives as its properties. Has JSON show those, and
 * its message or stack only where that `toJSON` does.
 */
export function showAsChosen(copy: Error, error: Error): void {
  const chosen = propertiesOf(error);
  for (const key of ['name', ...HIDDEN_PARTS])
    if (key in copy) define(copy, key, read(copy, key), Object.hasOwn(chosen, key));
  listOwn(copy);
}

/** A real Error with a `stack` that is yet to be set, made without the cost of a stack trace. */
export function emptyError(message?: string): Error {
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', undefined);
  const error = new Error(message);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return error;
}

/** An Error with the given parts. */
export function createError(name: string, message: string, stack: string | undefined): Error {
  const error = emptyError(message);
  define(error, 'name', name, false);
  define(error, 'stack', stack, false);
  return error;
}

const STACK_HEAD = /^([\w$.]+)(?: \[\w+\])?(?:: |$)/;

/** The error behind a stack that winston, or another logger, keeps as text. */
export function errorFromStack(stack: string): Error | undefined {
  const frames = stack.search(/\n {2,8}at /);
  const head = STACK_HEAD.exec(frames < 0 ? stack : stack.slice(0, frames));
  if (!head || (frames < 0 && !/(Error|Exception)$/.test(head[1]))) return undefined;
  return createError(head[1], head.input.slice(head[0].length), stack);
}
