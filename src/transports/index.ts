/* eslint-disable @typescript-eslint/no-namespace -- winston's `transports` is both a value and a namespace of types */
import type * as winston from 'winston';
import { plugIns } from '../interop/plug-ins';
import * as consoles from './console/console';
import * as streams from './console/stream';
import * as files from './file';
import * as http from './http';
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
  Http: http.Http,
} as unknown as transports.Transports;

export declare namespace transports {
  type Console = consoles.Console;
  type ConsoleOptions = consoles.ConsoleOptions;
  type File = files.File;
  type FileOptions = files.FileOptions;
  type Http = http.Http;
  type HttpOptions = http.HttpOptions;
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
  type HttpTransportInstance = Http;
  type HttpTransportOptions = HttpOptions;
  type StreamTransportInstance = Stream;
  type StreamTransportOptions = StreamOptions;

  /** huelog's classes, with those that other packages add to winston's. */
  interface Transports extends Omit<
    typeof winston.transports,
    'Console' | 'File' | 'Http' | 'Stream' | 'Smtp' | 'Syslog'
  > {
    /** Writes to stdout and stderr, in colour where that stream is a terminal. */
    Console: typeof consoles.Console;
    /** Writes plain text to a file, and rotates it. */
    File: typeof files.File;
    /** Posts records to an HTTP endpoint. */
    Http: typeof http.Http;
    /** Mails records. */
    Smtp: typeof smtp.Smtp;
    /** Writes to any writable stream. */
    Stream: typeof streams.Stream;
    /** Sends records to a syslog receiver. */
    Syslog: typeof syslog.Syslog;
  }
}
