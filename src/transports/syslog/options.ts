import type { ConnectionOptions } from 'node:tls';
import { ConfigError } from '../../validation/config-error';
import type { Rule, Rules } from '../../validation/rules';
import { quote, suggest } from '../../validation/suggest';
import { LONGEST_TIMER } from '../network/backoff';
import {
  type Checked,
  QUEUE_DEFAULTS,
  type QueueOptions,
  queueRules,
} from '../network/queue-options';
import type { TransportOptions } from '../options';
import { FACILITIES, type Facility } from './priority';

/** What the Syslog transport takes. Times are milliseconds, or durations such as `'5s'`. */
export interface SyslogOptions extends QueueOptions {
  /** Default: `'udp'`. */
  protocol?: 'udp' | 'tcp' | 'tls';
  /** The receiver. Default: `'localhost'`. */
  host?: string;
  /** Default: 514, or 6514 for TLS. */
  port?: number;
  /** A Unix stream socket, in place of `protocol`, `host` and `port`. */
  path?: string;
  /** Options for `tls.connect`, such as `ca`, `cert` and `key`. Needs `protocol: 'tls'`. */
  tls?: ConnectionOptions;
  /** A name, or a number from 0 to 23. Default: `'user'`. */
  facility?: Facility | number;
  /** The APP-NAME of each message. Default: the name of the main script. */
  appName?: string;
  /** The HOSTNAME of each message. Default: this machine's. */
  hostname?: string;
  /** Marks the text as UTF-8 with a byte order mark. Default: false. */
  bom?: boolean;
  /** Bytes in a message, beyond which it is cut. Default: 2048 for UDP, else 8096. */
  maxSize?: number | string;
  /** How long connecting may take. Default: 5000. */
  connectionTimeout?: number | string;
}

/** The most that one IPv4 datagram carries. */
const LARGEST_DATAGRAM = 65_507;

/** @internal */
export type CheckedSyslogOptions = Checked<SyslogOptions, 'maxSize' | 'connectionTimeout'>;

/** @internal */
export function syslogRules(rules: Rules): Record<keyof SyslogOptions, Rule> {
  const { v } = rules;
  const headerField = (longest: number): Rule =>
    v.pipe(
      v.string('must be a string.'),
      v.regex(
        new RegExp(`^[!-~]{1,${longest}}$`),
        `must be 1 to ${longest} ASCII characters, with no spaces.`,
      ),
    );
  return {
    ...queueRules(rules),
    protocol: rules.oneOf('udp', 'tcp', 'tls'),
    host: rules.name,
    port: rules.whole(1, 65_535),
    path: rules.path,
    tls: rules.object,
    facility: v.union([v.string(), v.number()], 'must be a name, such as "local0", or a number.'),
    appName: headerField(48),
    hostname: headerField(255),
    bom: rules.flag,
    maxSize: rules.size(480),
    connectionTimeout: rules.duration(1, LONGEST_TIMER),
  };
}

/**
 * The options, with their defaults filled in.
 * @internal
 */
export type SyslogSettings = Pick<CheckedSyslogOptions, Optional> &
  Required<Omit<CheckedSyslogOptions, Optional | keyof TransportOptions>> & { facility: number };

/** @internal */
type Optional = 'path' | 'tls' | 'appName' | 'hostname' | 'bom' | 'queueBytes';

function facilityNumber(facility: string | number): number {
  // C and Python write LOG_LOCAL0.
  const name = String(facility).trim().toLowerCase().replace(/^log_/, '');
  if (Object.hasOwn(FACILITIES, name)) return FACILITIES[name as Facility];
  if (/^\d+$/.test(name) && Number(name) <= FACILITIES.local7) return Number(name);
  throw new ConfigError(
    'facility',
    /^[-\d.]+$/.test(name)
      ? 'must be a whole number, from 0 to 23, or a name such as "local0".'
      : `no facility named ${quote(String(facility))}. ${suggest(name, Object.keys(FACILITIES))}`,
    String(facility),
  );
}

/**
 * Checks the options against each other, and fills in the defaults.
 * @internal
 */
export function settingsOf(options: CheckedSyslogOptions): SyslogSettings {
  const { path, protocol = path === undefined ? 'udp' : 'tcp' } = options;
  if (path !== undefined && (protocol !== 'tcp' || options.host || options.port)) {
    throw new ConfigError('path', 'names a Unix stream socket. Leave out protocol, host and port.');
  }
  if (options.tls && protocol !== 'tls') {
    throw new ConfigError(
      'tls',
      'would not be used, and lines would go in clear. Add protocol: "tls".',
    );
  }
  // rsyslog's default limit is 8096, a little under the 8192 that RFC 5425 recommends.
  const { maxSize = protocol === 'udp' ? 2048 : 8096 } = options;
  if (protocol === 'udp' && maxSize > LARGEST_DATAGRAM) {
    throw new ConfigError(
      'maxSize',
      `must be ${LARGEST_DATAGRAM} or less for UDP. Use protocol: "tcp" for more.`,
    );
  }
  return {
    host: 'localhost',
    port: protocol === 'tls' ? 6514 : 514,
    connectionTimeout: 5000,
    ...QUEUE_DEFAULTS,
    ...options,
    protocol,
    maxSize,
    tls: protocol === 'tls' ? { ...options.tls } : undefined,
    facility: facilityNumber(options.facility ?? 'user'),
  };
}
