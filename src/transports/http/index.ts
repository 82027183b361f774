import { defineOptions } from '../../validation/options';
import { BuiltIn, hasOwnLog } from '../built-in';
import type { Checked } from '../network/queue-options';
import { readOptions } from '../options';
import type { CommonSettings, HttpOptions, OtlpOptions } from './options';

export type { HttpOptions, OtlpOptions };

/** All the rest of HTTP loads when it is first configured. */
const load = (): typeof import('./destination') => require('./destination') as never;

/** @internal */
export const httpOptions = defineOptions<Checked<HttpOptions, 'batchInterval'>>((rules) =>
  load().httpRules(rules),
);

/** @internal */
export const otlpOptions = defineOptions<Checked<OtlpOptions, 'batchInterval'>>((rules) =>
  load().otlpRules(rules),
);

const commonOptions = defineOptions<CommonSettings>((rules) => load().commonRules(rules));

/** Posts records to a `url` in batches, as NDJSON. With winston's options in its place, it sends what winston's Http does. */
export class Http extends BuiltIn {
  // These hold winston's options, and a change applies from the next request. With a `url` they are unset.
  declare ssl: boolean;
  declare host: string;
  declare port: number;
  declare path: string;
  declare headers: Record<string, unknown>;
  declare auth?: HttpOptions['auth'];
  declare agent?: HttpOptions['agent'];
  declare readonly maximumDepth: number;

  constructor(input: HttpOptions = {}) {
    const { HttpDestination, ndjsonProtocol, winstonProtocol } = load();
    // A `url` from a variable that is not set must not mean winston's default, localhost.
    const isWinstons =
      input?.url == null && (!('url' in Object(input)) || input.host !== undefined);
    const options = isWinstons
      ? readOptions(commonOptions, input, false)
      : readOptions(httpOptions, input, new.target === Http);
    super('http', options, (self) => {
      const protocol = isWinstons ? winstonProtocol(self, input, options) : ndjsonProtocol(options);
      return new HttpDestination(self, options, protocol);
    });
    // With a `log` of its own, a transport is given infos.
    if (isWinstons && !hasOwnLog(this)) this.log = (info, next) => super.log(info, next);
  }
}

/**
 * Plain data is no program of winston's, so all of it is checked, and it has no default address.
 * @internal
 */
export class HttpFromData extends Http {
  constructor(input: HttpOptions) {
    super({ url: undefined, ...httpOptions.parse(input) });
  }
}

/** @internal */
export class Otlp extends BuiltIn {
  constructor(input: OtlpOptions) {
    const { HttpDestination, otlpProtocol } = load();
    const options = otlpOptions.parse(input);
    super('otlp', options, (self) => new HttpDestination(self, options, otlpProtocol(options)));
  }
}
