import { isClientError, summarise } from './client-errors';
import { isPlain } from './kinds';
import { type Fields, define, freeKey, ownFields, read } from './properties';
import type { Redaction } from './redaction';

/** The parts of an error that the layouts show in places of their own. */
export interface ErrorParts {
  type: string;
  message: string;
  stack?: string;
  /** Its own properties, such as `code`. */
  properties: Fields;
  cause?: unknown;
  /** The members of an AggregateError. */
  errors?: unknown[];
}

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

/** The parts of an error that show, though they are not enumerable. */
export const HIDDEN_PARTS: readonly string[] = ['message', 'stack', 'cause', 'errors'];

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
export function errorData(error: Error): Fields {
  const { type, message, stack, properties, cause, errors } = partsOf(error);
  const data: Fields = { type, message, stack };
  for (const key of Object.keys(properties)) define(data, freeKey(data, key), properties[key]);
  if (cause !== undefined) data.cause = cause;
  if (errors) data.errors = errors;
  return data;
}

const serialized = new WeakMap<Error, Fields>();

// The same object each time, or a serialiser could not see that a chain of causes loops.
export function errorToJSON(this: Error): Fields {
  // An Error too, as `JSON.stringify` gives this to the replacer, which may scrub errors.
  const data = serialized.get(this) ?? (createError('', '', undefined) as unknown as Fields);
  for (const key of Object.getOwnPropertyNames(data)) delete data[key];
  for (const [key, value] of Object.entries(errorData(this))) define(data, key, value);
  adoptClass(data, this);
  serialized.set(this, data);
  return data;
}

/** A real Error that `JSON.stringify` shows whole, made without the cost of a stack trace. */
export function createError(name: string, message: string, stack: string | undefined): Error {
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', 0);
  const error = new Error(message);
  Reflect.set(Error, 'stackTraceLimit', limit);
  define(error, 'name', name, false);
  define(error, 'stack', stack, false);
  define(error, 'toJSON', errorToJSON, false);
  return error;
}

const unrepaired = new WeakSet<Error>();

/** Has JSON show only the own properties of an error from `createError`, and of its copies. */
export function markUnrepaired(error: Error): void {
  Reflect.defineProperty(error, 'toJSON', { value: undefined });
  unrepaired.add(error);
}

export const isUnrepaired = (error: Error): boolean => unrepaired.has(error);

/** Makes `target` an instance of the error's class, safe to read although it lacks its private state. */
export function adoptClass(target: object, error: Error): void {
  Object.setPrototypeOf(target, Object.getPrototypeOf(error) as object);
  for (const key of ['name', 'code']) {
    if (key in error && !Object.hasOwn(target, key)) define(target, key, read(error, key), false);
  }
}

const STACK_HEAD = /^([\w$.]+)(?: \[\w+\])?(?:: |$)/;

/** The error behind a stack that winston, or another logger, keeps as text. */
export function errorFromStack(stack: string): Error | undefined {
  const frames = stack.search(/\n {2,8}at /);
  const head = STACK_HEAD.exec(frames < 0 ? stack : stack.slice(0, frames));
  if (!head || (frames < 0 && !/(Error|Exception)$/.test(head[1]))) return undefined;
  return createError(head[1], head.input.slice(head[0].length), stack);
}
