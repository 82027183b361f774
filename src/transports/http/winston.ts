import { MESSAGE } from 'triple-beam';
import { format } from '../../interop/formats';
import { copyInfo } from '../../interop/info/copy';
import { errorsAsData } from '../../interop/info/errors-as-data';
import { DEFAULT_BOUNDS, applyFormat } from '../../interop/info/origin';
import { searchedLine, stripColors } from '../../interop/info/text';
import { ConfigError } from '../../validation/config-error';
import { define } from '../../values/properties';
import { usual } from './ndjson';
import type { CommonSettings, HttpOptions } from './options';
import { BATCHES, type Protocol } from './protocol';
import { type Target, withAuth } from './request';

/**
 * What winston's Http sends: each info as JSON with sorted keys, alone or in arrays. As there, the
 * options become properties of the transport, which a program may change, as to renew a token.
 */
export function winstonProtocol(
  transport: HttpOptions,
  options: HttpOptions,
  checked: CommonSettings,
): Protocol {
  const { ssl, batch, maximumDepth, replacer = (_key, value) => value } = options;
  if (options.body) throw new ConfigError('body', 'needs a url.');
  Object.assign(transport, {
    ssl: Boolean(ssl),
    host: options.host || 'localhost',
    path: options.path || '',
  });
  Object.assign(transport, { port: options.port || (ssl ? 443 : 80), maximumDepth });
  // Not listed, so that printing a logger prints no password.
  const hidden = {
    options,
    auth: options.auth,
    agent: options.agent,
    headers: options.headers ?? {},
  };
  for (const [key, value] of Object.entries(hidden)) define(transport, key, value, false);
  // The array of a batch is one of the levels.
  const depth = maximumDepth && { maximumDepth: Math.max(1, maximumDepth - (batch ? 1 : 0)) };
  const json = format.json({ replacer, ...depth });

  function target(): Target {
    const { ssl, host, port, path, headers, auth, agent } = transport;
    const others = Object.entries(headers ?? {}).filter(([name]) => !/^content-type$/i.test(name));
    const own = {
      // winston passes all its options on, and so takes Node's `ca`, `socketPath` and the rest.
      ...(options as object),
      ...checked.tls,
      protocol: ssl ? 'https:' : 'http:',
      host,
      hostname: (options as Partial<Target>).hostname || String(host),
      port: Number(port),
      path: `/${String(path || '').replace(/^\//, '')}`,
      headers: Object.fromEntries(others),
      auth: undefined,
      agent: agent ?? undefined,
    };
    return withAuth(own, auth ?? undefined);
  }

  return {
    target,
    batchCount: batch ? Number(options.batchCount) || 10 : 1,
    batchBytes: BATCHES.batchBytes,
    batchInterval: checked.batchInterval || 5000,
    gzip: checked.gzip,
    isUnordered: !batch,
    layoutFor: () => usual,
    print(info, origin) {
      const { limits, markup, highlights } = origin?.call.options ?? {};
      const copy =
        limits && origin?.rules.showsMore ? errorsAsData(info, limits) : copyInfo(info, limits);
      if (markup || highlights) stripColors(copy);
      const text = String(applyFormat(json, copy, origin)?.[MESSAGE]);
      return options.replacer ? searchedLine(text, origin?.call ?? DEFAULT_BOUNDS) : text;
    },
    encode: (lines) => ({
      type: 'application/json',
      bytes: Buffer.from(batch ? `[${lines.join()}]` : lines[0], 'latin1'),
    }),
  };
}
