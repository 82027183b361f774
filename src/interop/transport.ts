import type Transport from 'winston-transport';

export function transportName(transport: Transport): string {
  return (transport as { name?: string }).name || transport.constructor.name;
}

/** Marks the base class of huelog's transports, in whichever copy of huelog. */
export const BUILT_IN = Symbol.for('huelog.builtIn');

/**
 * Whether the transport filters and formats as winston-transport does, in whichever copy of that
 * package. The logger then does both itself, since that filter knows only the first logger's level.
 */
export function hasStockWrite(transport: Transport): boolean {
  const ways = BUILT_IN in transport ? ['_write', 'write'] : ['_write'];
  let holder: object | null = transport;
  while (holder && !ways.some((way) => Object.hasOwn(holder as object, way)))
    holder = Object.getPrototypeOf(holder) as object | null;
  return holder !== null && (Object.hasOwn(holder, '_accept') || Object.hasOwn(holder, BUILT_IN));
}
