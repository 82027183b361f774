import type * as winston from 'winston';
import * as own from './index';

// `huelog/winston`'s transports. A subclass passes over options that it does not know, as winston does.

export type ConsoleTransportOptions = winston.transports.ConsoleTransportOptions &
  Pick<own.ConsoleOptions, 'color' | 'name'>;
export type FileTransportOptions = winston.transports.FileTransportOptions &
  Omit<own.FileOptions, keyof winston.transports.FileTransportOptions>;
export type StreamTransportOptions = winston.transports.StreamTransportOptions &
  Pick<own.StreamOptions, 'color' | 'name'>;
export type ConsoleTransportInstance = winston.transports.ConsoleTransportInstance;
export type FileTransportInstance = winston.transports.FileTransportInstance;
export type StreamTransportInstance = winston.transports.StreamTransportInstance;
export type { HttpTransportInstance, HttpTransportOptions } from './index';
export { Smtp, type SmtpOptions, Syslog, type SyslogOptions } from './index';

/** Writes to stdout and stderr, in colour where that stream is a terminal. */
export const Console = class Console extends own.Console {} as unknown as ConsoleTransportInstance &
  (new (options?: ConsoleTransportOptions) => ConsoleTransportInstance);

/** Writes plain text to a file, and rotates it. */
export const File = class File extends own.File {} as unknown as FileTransportInstance &
  (new (options?: FileTransportOptions) => FileTransportInstance);

/** Writes to any writable stream. */
export const Stream = class Stream extends own.Stream {} as unknown as StreamTransportInstance &
  (new (options?: StreamTransportOptions) => StreamTransportInstance);

/** winston's own Http transport. */
export declare const Http: winston.transports.HttpTransportInstance;

Object.defineProperty(exports, 'Http', {
  enumerable: true,
  configurable: true,
  get: () => own.Http,
});
