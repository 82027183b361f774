import { LEVEL } from 'triple-beam';
import { stripAnsi } from '../../ansi/strip';
import { raw } from '../../ansi/verbatim';
import { readArguments } from '../../record/arguments';
import type { Call } from '../../record/call';
import { readEntry } from '../../record/entry';
import { composeMessage } from '../../record/message';
import { RedactedSnapshot } from '../../values/redacted-snapshot';
import { type Redaction, censoring } from '../../values/redaction';
import { NO_SECRETS } from '../../values/secrets/secrets';
import { withErrors } from '../../values/with-errors';

/**
 * In `info('Bearer %s', token)` neither string looks like a secret, and hiding the `%s` would leave
 * the token to be appended. If the filled-in message holds a secret, the call gets that message.
 */
function withMessageFilled(call: Call, redaction: Redaction): Call {
  const { args, shape, level, options } = call;
  const isEntry = shape !== 'arguments';
  if (!isEntry && args.length < 2 && !options.markup) return call;
  const { message, values, errors, fields } = isEntry
    ? readEntry(args[0] as object)
    : readArguments(args);
  if (typeof message !== 'string' || (values.length === 0 && !options.markup)) return call;

  const snapshot = new RedactedSnapshot(options.limits);
  const copies = values.map((value) => snapshot.copy(value, redaction.forArgument(value)));
  const bounds = { limits: options.limits, secrets: NO_SECRETS };
  const filled = stripAnsi(composeMessage(message, copies, bounds, options));
  if (redaction.text(filled) === filled && redaction.text(message) === message) return call;
  if (!isEntry) return call.with({ args: [raw(filled), ...errors, ...(fields ? [fields] : [])] });
  const head = { level: level.name, [LEVEL]: level.name, message: raw(filled) };
  return call.with({ args: [{ ...withErrors(fields ?? {}, errors), ...head }] });
}

/** A copy of a call in which the secrets are hidden, so that no later step sees them. */
export function redact(call: Call, redaction: Redaction, fills = redaction.readsText): Call {
  const censored: unknown[] = [];
  const run = (): Call => (fills ? withMessageFilled(call, redaction) : call).copy(redaction);
  const copy = censoring(run, censored);
  copy.leftToHide = call.secrets.after(censored);
  return copy;
}

/** The call for anything but a layout. With `redact: true`, those hide the secrets as they write, which spares the copy. */
export function redacted(call: Call): Call {
  return call.secrets.reach === 2 ? redact(call, call.options.redaction as Redaction) : call;
}
