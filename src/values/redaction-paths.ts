import { ConfigError } from '../validation/config-error';
import { quote } from '../validation/suggest';
import { meaningOf } from './secrets/names';

// The paths of `redact`: how they are written, and which keys they fit.

/** What stands in for a secret: a text, or a function of the value and its key. */
export type Censor = string | ((value: unknown, key: string) => unknown);

/** Stands for any of the usual secret keys, as the one step of a rule. No path can spell it. */
export const USUAL = '**';

export interface Rule {
  /** The keys still to match, in lower case. */
  readonly steps: readonly string[];
  /** It may begin at any depth, as a bare name does. */
  readonly anywhere: boolean;
  readonly censor: Censor;
}

const STEP = /(?:^|\.)([^.[\]]+)|\.?\[(?:"([^"]*)"|'([^']*)'|(\d+|\*))\]/gy;

export function parsePath(written: string, censor: Censor): Rule[] {
  const path = written.replace(/^\*\*\./, '');
  const matches = [...path.matchAll(STEP)];
  const steps = matches.map((match) => match.slice(1).join('').toLowerCase());
  const isWhole = path !== '' && matches.map(([text]) => text).join('') === path;
  if (!isWhole || path.startsWith('.') || steps.includes('**')) {
    throw new ConfigError(
      '',
      `${quote(written)} is no path. Write "password", "user.token" or "cards.*.number".`,
      written,
    );
  }
  const anywhere = steps.length === 1 || path !== written;
  // Some programs flatten their fields, so that the whole path is one key.
  const flat = steps.length > 1 && !steps.includes('*') ? [[steps.join('.')]] : [];
  return [steps, ...flat].map((keys) => ({ steps: keys, anywhere, censor }));
}

/** Files and the environment give lists as text. A comma inside brackets belongs to a key. */
export const splitList = (text: string): string[] =>
  text.split(/,(?![^[]*\])/).map((path) => path.trim());

/** Whether `key` fits a step, in which `*` stands for any text. */
export function fits(step: string, key: string): boolean {
  if (!step.includes('*')) return step === key;
  if (step === USUAL) return meaningOf(key).isWideKey;
  const [first, ...middle] = step.split('*');
  const last = middle.pop() as string;
  let from = first.length;
  for (const part of middle) {
    const at = key.indexOf(part, from);
    if (at < 0) return false;
    from = at + part.length;
  }
  return key.startsWith(first) && key.endsWith(last) && from + last.length <= key.length;
}
