import * as winston from 'winston';

export {
  Console,
  type ConsoleOptions,
  type ConsoleOptions as ConsoleTransportOptions,
} from './console';
export { File, type FileOptions, type FileOptions as FileTransportOptions } from './file';
export { Smtp, type SmtpOptions } from './smtp';
export { Stream, type StreamOptions, type StreamOptions as StreamTransportOptions } from './stream';
export { Syslog, type SyslogOptions } from './syslog';

export type { Console as ConsoleTransportInstance } from './console';
export type { File as FileTransportInstance } from './file';
export type { Stream as StreamTransportInstance } from './stream';
export type HttpTransportOptions = winston.transports.HttpTransportOptions;
export type HttpTransportInstance = winston.transports.HttpTransportInstance;

/** winston's own Http transport. */
export declare const Http: winston.transports.HttpTransportInstance;

// Packages such as winston-daily-rotate-file add their class to winston's `transports`.
Object.setPrototypeOf(exports, winston.transports);

// winston loads it, and with it TLS, on first use.
Object.defineProperty(exports, 'Http', {
  enumerable: true,
  configurable: true,
  get: () => winston.transports.Http,
});
