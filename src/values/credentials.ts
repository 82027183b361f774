import { isPlain } from './kinds';
import { type Fields, ownFields } from './properties';
import { REDACTED, type Redaction } from './redaction';
import { isSecretKey, isSecretParameter } from './secret-names';
import { hideNamed, hideParameters, hideUrlPasswords } from './secret-text';

// The credentials in what belongs to HTTP are hidden with no configuration. `place` is given if the
// logger has `redact`, which may show them, and may name more.

const hide = (): string => REDACTED;

function secretNames(
  isUsual: (name: string) => boolean,
  place?: Redaction,
): (name: string) => boolean {
  return (name) => (!place?.showsCredentials && isUsual(name)) || place?.names(name) === true;
}

/** A URL, or a text that holds some, without passwords and secret query parameters. */
export function shownUrl(text: string, place?: Redaction): string {
  const isHidden = secretNames(() => true, place)('password');
  const shown = isHidden ? hideUrlPasswords(text, hide) : text;
  return hideParameters(shown, secretNames(isSecretParameter, place), hide);
}

/** The text of a response, without the values of secret keys. */
export function shownBody(text: string, place?: Redaction): string {
  return hideNamed(shownUrl(text, place), secretNames(isSecretKey, place), hide);
}

/** Headers or query parameters without their credentials. The same object, if it has none. */
export function shownPairs(pairs: Fields, place?: Redaction, isSecret = isSecretKey): Fields {
  let shown = pairs;
  for (const [name, value] of Object.entries(pairs)) {
    const inner = place?.step(name);
    // A rule's own censor must get the real value.
    if (inner?.hides(value) || value === undefined) continue;
    let replacement = value;
    if (!place?.showsCredentials && isSecret(name)) replacement = REDACTED;
    // Referer and Location are URLs.
    else if (typeof value === 'string') replacement = shownUrl(value, place);
    // axios keeps default headers in groups, by method.
    else if (isPlain(value) && pairs.common !== undefined) replacement = shownPairs(value, inner);
    if (replacement === value) continue;
    if (shown === pairs) shown = ownFields(pairs);
    shown[name] = replacement;
  }
  return shown;
}
