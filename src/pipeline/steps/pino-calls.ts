import { raw } from '../../ansi/verbatim';
import type { Call } from '../../record/call';
import { shownUrl } from '../../values/credentials';
import { isError, isPlain } from '../../values/kinds';

function inOwnOrder({ args, options }: Call): unknown[] {
  const [first] = args;
  const hasLeading = isPlain(first) || isError(first);
  const [message, ...values] = hasLeading ? args.slice(1) : args;
  if (typeof message !== 'string') return args;
  // Fastify puts a URL into some messages, as in "Route GET:/in?token=abc not found".
  const text =
    values.length === 0 && message.includes('?') ? shownUrl(message, options.redaction) : message;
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
