import { raw } from '../../ansi/verbatim';
import type { Call } from '../../record/call';
import { httpPlace } from '../../values/redaction';
import { shownUrl } from '../../values/secrets/in-http';
import { asFields } from '../../values/instances';
import { isError } from '../../values/kinds';

function inOwnOrder({ args, options }: Call): unknown[] {
  const [first] = args;
  const hasLeading = isError(first) || asFields(first) !== undefined;
  const [message, ...values] = hasLeading ? args.slice(1) : args;
  if (typeof message !== 'string') return args;
  // Fastify puts a URL into some messages, as in "Route GET:/in?token=abc not found".
  const text =
    values.length === 0 && message.includes('?')
      ? shownUrl(message, options.redaction ?? httpPlace(options.secrets))
      : message;
  // With no value of its own, a stray `%s` would take the fields.
  const isFinal = values.length === 0 && (options.markup || text.includes('%'));
  return [isFinal ? raw(text) : text, ...values, ...(hasLeading ? [first] : [])];
}

/** For a logger that a framework calls as it would pino: puts the message first, where winston's formats look for it. */
export function readPinoCall(call: Call): Call {
  if (call.shape !== 'arguments') return call;
  const relayed = call.with({ args: inOwnOrder(call) });
  relayed.isRelayed = true;
  return relayed;
}
