import type { Format } from 'logform';
import type Transport from 'winston-transport';
import { ConfigError } from '../validation/config-error';
import type { FilterFunction, Maker } from './types';

/** What the program has offered to its configs. It is their only way to the program's code. */
export const registered = {
  handler: new Map<string, object>(),
  formatter: new Map<string, object>(),
  filter: new Map<string, object>(),
};

export type Role = keyof typeof registered;

function register(role: Role, name: string, value: unknown, method?: string): void {
  if (typeof name !== 'string' || name.trim() === '') {
    throw new ConfigError('name', 'must be a string that is not empty.');
  }
  const isInstance = method && typeof Reflect.get(Object(value), method) === 'function';
  if (typeof value !== 'function' && !isInstance) {
    const instance = method ? `, or an object with a ${method} method` : '';
    throw new ConfigError(name, `must be a function${instance}.`);
  }
  registered[role].set(name.trim(), value as object);
}

/**
 * Lets dicts and files name a winston transport, as in `{ class: 'rotate', filename: 'app.log' }`.
 * A class or a function gets the entry's other keys as its options.
 */
export function registerTransport(name: string, transport: Maker<Transport>): void {
  register('handler', name, transport, 'log');
}

/**
 * Lets dicts and files name a logform format, as in `formatter: 'ecs'`. A function, such as
 * winston's `format.json`, gets the other keys of an entry `{ class: 'ecs' }` as its options.
 */
export function registerFormat(name: string, format: Maker<Format>): void {
  register('formatter', name, format, 'transform');
}

/** Lets dicts and files name a filter function, as in `filters: ['no-health-checks']`. */
export function registerFilter(name: string, filter: FilterFunction): void {
  register('filter', name, filter);
}
