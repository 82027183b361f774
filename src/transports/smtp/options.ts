import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { ConnectionOptions } from 'node:tls';
import type * as WellKnown from 'nodemailer/lib/well-known';
import type { LevelName } from '../../record/level-name';
import { ConfigError } from '../../validation/config-error';
import type { WithNumbers } from '../../validation/quantities';
import type { Rule, Rules } from '../../validation/rules';
import { quote } from '../../validation/suggest';
import { LONGEST_TIMER } from '../network/backoff';
import { type TransportOptions, transportRules } from '../options';
import { hidesRecipient, isAddressList } from './address';
import type { Addresses } from './letter';

/** A login for the mail server: a password, or nodemailer's OAuth2 settings. */
export type SmtpAuth =
  | { user: string | undefined; pass: string | undefined; type?: 'login'; method?: string }
  | { user: string; type: 'OAuth2'; [setting: string]: unknown };

/** What the Smtp transport takes. Times are milliseconds, or durations such as `'5s'`. */
export interface SmtpOptions extends TransportOptions {
  /** The least severe level that is mailed. Default: `'email'`, unless there are `onlyLevels`. */
  level?: LevelName;
  /** Who gets the mail: addresses, or local names such as `'root'`. */
  to: string | readonly string[];
  /** Who gets a copy. */
  cc?: string | readonly string[];
  /** Where replies go. Default: to the sender. */
  replyTo?: string | readonly string[];
  /** The sender. Default: `auth.user` if that is an address, else `huelog@` and this host's name. */
  from?: string;
  /** Fixed text, or a template such as `'[shop] %(message)s'`. Default: level, logger and message. */
  subject?: string;
  /** The mail server. Default: `'localhost'`. */
  host?: string;
  /** Default: 587, or 465 if `secure`. */
  port?: number;
  /** A provider that nodemailer knows, such as `'gmail'`, in place of `host`, `port` and `secure`. */
  service?: string;
  /** Speaks TLS from the first byte, not after STARTTLS. Default: true on port 465. */
  secure?: boolean;
  /** Sends nothing unless STARTTLS succeeds. Default: true if there is `auth`. */
  requireTLS?: boolean;
  /** Sends mail in clear. With `auth` it still uses STARTTLS where offered, with any certificate. */
  ignoreTLS?: boolean;
  /** Options for `tls.connect`, such as `ca`. */
  tls?: ConnectionOptions;
  /** The login. It goes in clear only to a server with no TLS, and only with `requireTLS: false` or `ignoreTLS`. */
  auth?: SmtpAuth;
  /** The name to greet the server with, which nodemailer calls `name`. Default: this host's. */
  clientName?: string;
  /** How long connecting may take. Default: 5000. */
  connectionTimeout?: number | string;
  /** How long the server may take to greet. Default: 15,000. */
  greetingTimeout?: number | string;
  /** How long the server may be silent after that. Default: 60,000. */
  socketTimeout?: number | string;
  /** For this long after a mail, alerts are gathered in a digest. 0 mails each. Default: 60,000. */
  digestWindow?: number | string;
  /** How many earlier records, of lower levels too, are shown with an alert. Default: 0. */
  context?: number;
  /** How often a mail is tried again. Default: 300, which takes about a day. */
  retries?: number;
  /** The wait before the first retry. It doubles, up to five minutes. Default: 1000. */
  retryDelay?: number | string;
  /** How long unsent mail holds a program that has finished, or `close()`. Default: 10,000. */
  exitTimeout?: number | string;
  /** A folder in which unsent alerts outlive the process, to go out at the next start. */
  spool?: string;
}

const ONE_LINE = /^[^\x00-\x1f\x7f]+$/;
const FULL_ADDRESS = /^(?=.*[^\s@<]@[^\s@>])[^\x00-\x1f\x7f]+$/;

/** @internal */
export type CheckedSmtpOptions = WithNumbers<
  SmtpOptions,
  | 'connectionTimeout'
  | 'greetingTimeout'
  | 'socketTimeout'
  | 'digestWindow'
  | 'retryDelay'
  | 'exitTimeout'
>;

/** @internal */
export function smtpRules(rules: Rules): Record<keyof SmtpOptions, Rule> {
  const { v } = rules;
  const mustBeAddress =
    'must be a mail address, such as "ops@example.com" or "root". Put commas between several.';
  const address = v.pipe(
    v.string(mustBeAddress),
    v.regex(ONE_LINE, mustBeAddress),
    v.check(isAddressList, mustBeAddress),
  );
  const recipients = rules.list(
    v.pipe(
      address,
      v.check(
        (text) => !hidesRecipient(text),
        'must not have an address where a name goes. Make each an item of a list, or quote the name.',
      ),
    ),
  );
  const mustBeLogin = 'must have a user and a password, as in auth: { user: "shop", pass: "…" }.';
  return {
    ...transportRules(rules),
    to: v.pipe(
      recipients,
      v.check((list) => (list as string[]).length > 0, 'must name at least one address.'),
    ),
    cc: recipients,
    replyTo: recipients,
    from: address,
    subject: rules.name,
    host: rules.name,
    port: rules.whole(1, 65_535),
    service: rules.name,
    secure: rules.flag,
    requireTLS: rules.flag,
    ignoreTLS: rules.flag,
    tls: rules.object,
    auth: v.pipe(
      v.looseObject(
        { user: rules.name, pass: v.optional(rules.name), type: v.optional(rules.name) },
        ({ path }) => (path ? 'is missing.' : mustBeLogin),
      ),
      v.check(
        ({ pass, type }) => pass !== undefined || /^oauth2$/i.test(String(type)),
        mustBeLogin,
      ),
    ),
    clientName: rules.name,
    connectionTimeout: rules.duration(1, LONGEST_TIMER),
    greetingTimeout: rules.duration(1, LONGEST_TIMER),
    socketTimeout: rules.duration(1, LONGEST_TIMER),
    digestWindow: rules.duration(0, LONGEST_TIMER),
    context: rules.whole(0, 1000),
    retries: rules.whole(0),
    retryDelay: rules.duration(1, LONGEST_TIMER),
    exitTimeout: rules.duration(0, LONGEST_TIMER),
    spool: rules.path,
  };
}

const DEFAULTS = {
  connectionTimeout: 5000,
  greetingTimeout: 15_000,
  socketTimeout: 60_000,
  digestWindow: 60_000,
  context: 0,
  retries: 300,
  retryDelay: 1000,
  exitTimeout: 10_000,
};

/** What nodemailer knows of a provider. */
type Service = Pick<SmtpOptions, 'host' | 'port' | 'secure' | 'requireTLS' | 'ignoreTLS'> & {
  authMethod?: string;
};

/**
 * The options, with their defaults filled in.
 * @internal
 */
export type SmtpSettings = Omit<CheckedSmtpOptions, keyof Addresses> &
  typeof DEFAULTS &
  Addresses &
  Service;

/**
 * The settings that `service` stands for. nodemailer is not given the name: it would take an unknown
 * one for localhost, and let a known one overrule our choice of TLS.
 */
function serviceOf({ service, host, port, secure }: SmtpOptions): Service {
  if (service === undefined) return {};
  if ((host ?? port ?? secure) !== undefined) {
    throw new ConfigError('service', 'stands for host, port and secure. Leave those out.');
  }
  const known = (require('nodemailer/lib/well-known') as typeof WellKnown.default)(service);
  if (known) return known as Service;
  const problem = `no service named ${quote(service)}. Give host and port.`;
  throw new ConfigError('service', problem, service);
}

/** This host's name as RFC 5321 allows it in EHLO. nodemailer would say `[127.0.0.1]` for one with no dot. */
function greetingName(): string {
  const name = hostname() || 'localhost';
  if (isIP(name)) return isIP(name) === 6 ? `[IPv6:${name}]` : `[${name}]`;
  return name.replace(/[^a-z\d.-]/gi, '-').replace(/^[.-]+|[.-]+$/g, '') || 'localhost';
}

/** A password never goes in clear to a server that offers STARTTLS. */
function tlsOf(options: SmtpOptions, service: Service): Partial<SmtpSettings> {
  const { auth, ignoreTLS, tls } = options;
  const { requireTLS, secure, port } = { ...options, ...service };
  if (!auth) return {};
  if (!ignoreTLS || requireTLS) return { ignoreTLS: false, requireTLS: requireTLS ?? true };
  if (secure ?? port === 465) return {};
  // Whoever would send in clear loses nothing by a certificate that is not checked.
  return { ignoreTLS: false, tls: { rejectUnauthorized: false, ...tls } };
}

/** @internal */
export function settingsOf(options: CheckedSmtpOptions): SmtpSettings {
  const service = serviceOf(options);
  const { auth, to, cc, replyTo } = options;
  return {
    ...DEFAULTS,
    // Providers refuse a sender other than the account that has logged in.
    from:
      auth?.user && FULL_ADDRESS.test(auth.user)
        ? auth.user
        : `huelog@${hostname() || 'localhost'}`,
    clientName: greetingName(),
    ...options,
    ...service,
    ...tlsOf(options, service),
    to: [to].flat(),
    cc: cc === undefined ? undefined : [cc].flat(),
    replyTo: replyTo === undefined ? undefined : [replyTo].flat(),
  };
}
