/* eslint-disable @typescript-eslint/no-namespace -- winston's `transports` is both a value and a namespace of types */
import type * as winston from 'winston';
import { plugIns, winstonTransports } from '../interop/plug-ins';
import * as consoles from './console/console';
import * as streams from './console/stream';
import * as files from './file';
import * as smtp from './smtp';
import * as syslog from './syslog';

/** The classes of the transports. */
export const transports = {
  __proto__: plugIns,
  Console: consoles.Console,
  Stream: streams.Stream,
  File: files.File,
  Smtp: smtp.Smtp,
  Syslog: syslog.Syslog,
  // winston loads it on first use.
  get Http() {
    return winstonTransports().Http;
  },
} as unknown as transports.Transports;

export declare namespace transports {
  type Console = consoles.Console;
  type ConsoleOptions = consoles.ConsoleOptions;
  type File = files.File;
  type FileOptions = files.FileOptions;
  type Smtp = smtp.Smtp;
  type SmtpOptions = smtp.SmtpOptions;
  type Stream = streams.Stream;
  type StreamOptions = streams.StreamOptions;
  type Syslog = syslog.Syslog;
  type SyslogOptions = syslog.SyslogOptions;

  // winston's names for the same.
  type ConsoleTransportInstance = Console;
  type ConsoleTransportOptions = ConsoleOptions;
  type FileTransportInstance = File;
  type FileTransportOptions = FileOptions;
  type HttpTransportInstance = winston.transports.HttpTransportInstance;
  type HttpTransportOptions = winston.transports.HttpTransportOptions;
  type StreamTransportInstance = Stream;
  type StreamTransportOptions = StreamOptions;

  /** huelog's classes, with winston's Http and those that other packages add to winston's. */
  interface Transports extends Omit<
    typeof winston.transports,
    'Console' | 'File' | 'Stream' | 'Smtp' | 'Syslog'
  > {
    /** Writes to stdout and stderr, in colour where that stream is a terminal. */
    Console: typeof consoles.Console;
    /** Writes plain text to a file, and rotates it. */
    File: typeof files.File;
    /** winston's own class, which sends records over HTTP. */
    Http: HttpTransportInstance &
      (new (
        options?: HttpTransportOptions & Pick<ConsoleOptions, 'level' | 'onlyLevels'>,
      ) => HttpTransportInstance);
    /** Mails records. */
    Smtp: typeof smtp.Smtp;
    /** Writes to any writable stream. */
    Stream: typeof streams.Stream;
    /** Sends records to a syslog receiver. */
    Syslog: typeof syslog.Syslog;
  }
}
