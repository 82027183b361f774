import Transport from 'winston-transport';
import { ConfigError } from '../validation/config-error';
import type { OptionSet } from '../validation/options';
import { quote, suggest } from '../validation/suggest';
import { isPlain } from '../values/kinds';
import { Console, type ConsoleOptions, consoleOptions } from './console/console';
import { Stream, type StreamOptions, streamOptions } from './console/stream';
import { File, type FileOptions, fileOptions } from './file';
import {
  HttpFromData,
  type HttpOptions,
  Otlp,
  type OtlpOptions,
  httpOptions,
  otlpOptions,
} from './http';
import { Smtp, type SmtpOptions, smtpOptions } from './smtp';
import { Syslog, type SyslogOptions, syslogOptions } from './syslog';

/** A built-in transport, written as plain data. */
export type TransportData =
  | ({ type: 'console' } & ConsoleOptions)
  | ({ type: 'stream' } & StreamOptions)
  | ({ type: 'file' } & FileOptions)
  | ({ type: 'smtp' } & SmtpOptions)
  | ({ type: 'syslog' } & SyslogOptions)
  | ({ type: 'http' } & HttpOptions)
  | ({ type: 'otlp' } & OtlpOptions);

/** Any winston transport. It is only declared, for the reason that `list.ts` gives. */
export declare class TransportInstance extends Transport {
  private readonly isInstance?: never;
}

/** Any winston transport, or a built-in one as plain data. */
export type TransportSpec = TransportInstance | TransportData;

interface TransportType {
  Class: new (options: never) => Transport;
  options: Pick<OptionSet<Record<string, unknown>>, 'entries' | 'required'>;
}

/** @internal */
export const TRANSPORT_TYPES: Record<TransportData['type'], TransportType> = {
  console: { Class: Console, options: consoleOptions },
  stream: { Class: Stream, options: streamOptions },
  file: { Class: File, options: fileOptions },
  smtp: { Class: Smtp, options: smtpOptions },
  syslog: { Class: Syslog, options: syslogOptions },
  http: { Class: HttpFromData, options: httpOptions },
  otlp: { Class: Otlp, options: otlpOptions },
};

function fromData({ type, ...options }: Record<string, unknown>): Transport {
  const types = Object.keys(TRANSPORT_TYPES);
  if (typeof type !== 'string') throw new ConfigError('type', `is missing. ${suggest('', types)}`);
  const name = type.trim().toLowerCase() as TransportData['type'];
  if (!types.includes(name))
    throw new ConfigError(
      'type',
      `no transport type named ${quote(type)}. ${suggest(type, types)}`,
    );
  return new TRANSPORT_TYPES[name].Class(options as never);
}

/**
 * The transport that `spec` stands for. It opens no file and no socket.
 * @internal
 */
export function createTransport(spec: unknown): Transport {
  const { LegacyTransportStream } = Transport as unknown as {
    LegacyTransportStream: new (options: object) => Transport;
  };
  if (spec instanceof LegacyTransportStream) return spec;
  const { log, on, pipe, _writableState } = Object(spec) as Record<string, unknown>;
  if (isPlain(spec) && log === undefined) return fromData(spec);
  if (typeof log !== 'function' || typeof on !== 'function') {
    throw new ConfigError(
      '',
      'is no transport. Write { type: "console" } or new transports.Console().',
    );
  }
  // winston 2's transports take (level, message, meta, callback).
  if (typeof pipe !== 'function' || log.length > 2)
    return new LegacyTransportStream({ transport: spec });
  if (!(_writableState as { objectMode?: boolean } | undefined)?.objectMode) {
    throw new ConfigError(
      '',
      'must be a writable stream in object mode. Extend Transport, or set { objectMode: true }.',
    );
  }
  return spec as Transport;
}
