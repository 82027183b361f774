import { degrade } from '../ansi/sgr';
import { ConfigError, at } from '../validation/config-error';
import { quote } from '../validation/suggest';
import { keyCache } from './key-cache';
import { catchRejection } from './promises';
import { isSecretKey } from './secret-names';
import { hideSecrets } from './secret-text';

/** What stands in for a secret: a text, or a function of the value and its key. */
export type Censor = string | ((value: unknown, key: string) => unknown);

/** What to hide: `true` for the usual secrets, the keys, or all of that and more in an object. */
export type RedactOptions =
  | boolean
  | string
  | readonly string[]
  | {
      /** Keys to hide: a bare name at any depth, or a path such as `cards.*.number`. */
      paths?: readonly string[];
      /** Hides the usual secret keys, and the usual secrets inside strings. */
      secrets?: boolean;
      /** Your own secrets inside strings. A text is the source of a regular expression. */
      patterns?: readonly (RegExp | string)[];
      /** False shows the credentials of HTTP objects and URLs. Default: true. */
      credentials?: boolean;
      censor?: Censor;
    };

/** Stands for any of the usual secret keys, as the one step of a rule. No path can spell it. */
const USUAL = '**';

interface Rule {
  /** The keys still to match, in lower case. */
  readonly steps: readonly string[];
  /** It may begin at any depth, as a bare name does. */
  readonly anywhere: boolean;
  readonly censor: Censor;
}

/** What is the same at every place in a value. */
interface Everywhere {
  /** The last step of each path. */
  readonly names: readonly string[];
  /** Each hides something inside strings. */
  readonly scrubbers: readonly ((text: string) => string)[];
  readonly credentials: boolean | undefined;
}

export const REDACTED = '[REDACTED]';
const STEP = /(?:^|\.)([^.[\]]+)|\.?\[(?:"([^"]*)"|'([^']*)'|(\d+|\*))\]/gy;

function parsePath(written: string, censor: Censor): Rule[] {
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
const splitList = (text: string): string[] => text.split(/,(?![^[]*\])/).map((path) => path.trim());

/** Whether `key` fits a step, in which `*` stands for any text. */
function fits(step: string, key: string): boolean {
  if (!step.includes('*')) return step === key;
  if (step === USUAL) return isSecretKey(key);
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

function censored(censor: Censor | undefined, value: unknown, key: string): unknown {
  try {
    return typeof censor === 'function' ? catchRejection(censor(value, key)) : censor;
  } catch {
    return REDACTED;
  }
}

function readPattern(pattern: RegExp | string): RegExp {
  const flags = typeof pattern === 'string' ? '' : pattern.flags.replace(/[gy]/g, '');
  try {
    return new RegExp(pattern, `${flags}g`);
  } catch {
    throw new ConfigError(
      '',
      `${quote(String(pattern))} is no regular expression.`,
      String(pattern),
    );
  }
}

/** Files and the environment give `true` as text. */
function spelledOut(
  options: RedactOptions,
): Exclude<RedactOptions, boolean | string | readonly string[]> {
  if (typeof options === 'object' && !Array.isArray(options)) return options as object;
  const paths = [options].flat().map(String);
  const isFlag = paths.length === 1 && /^(?:true|false)$/i.test(paths[0]);
  return isFlag ? { secrets: /^true$/i.test(paths[0]) } : { paths };
}

/** A place in a value, as the redaction rules see it. Each step from it is worked out once. */
export class Redaction {
  private readonly next = keyCache((key): Redaction => this.follow(key.toLowerCase()));
  private readonly places = new Map<string, Redaction>();
  private items: Redaction | undefined;

  private constructor(
    private readonly rules: readonly Rule[],
    private readonly everywhere: Everywhere,
    /** The rule by which the value at this place is secret. */
    private readonly met?: Rule,
  ) {}

  static from(options: RedactOptions): Redaction | undefined {
    const {
      paths = [],
      secrets,
      patterns = [],
      credentials,
      censor = REDACTED,
    } = spelledOut(options);
    const hide = (secret: string, name: string): string => String(censored(censor, secret, name));
    const rules = paths.flatMap(splitList).flatMap((path) => parsePath(path, censor));
    const names = rules.map(({ steps }) => steps.at(-1) as string).filter((name) => name !== '*');
    const scrubbers = patterns.map((given, index) => {
      const pattern = at(`patterns[${index}]`, () => readPattern(given));
      return (text: string) => text.replace(pattern, (match) => match && hide(match, 'pattern'));
    });
    if (secrets) {
      rules.push({ steps: [USUAL], anywhere: true, censor });
      scrubbers.push((text) => hideSecrets(text, hide));
    }
    const isIdle = rules.length + scrubbers.length === 0 && credentials === undefined;
    return isIdle ? undefined : new Redaction(rules, { names, scrubbers, credentials });
  }

  /** The rules of both. This one's censor wins, and so does its word on credentials. */
  with(other: Redaction | undefined): Redaction {
    if (!other) return this;
    const [own, outer] = [this.everywhere, other.everywhere];
    return new Redaction([...this.rules, ...other.rules], {
      names: [...new Set([...own.names, ...outer.names])],
      scrubbers: [...new Set([...own.scrubbers, ...outer.scrubbers])],
      credentials: own.credentials ?? outer.credentials,
    });
  }

  get showsCredentials(): boolean {
    return this.everywhere.credentials === false;
  }

  /** Whether there is anything to look for inside strings. */
  get readsText(): boolean {
    return this.everywhere.scrubbers.length > 0;
  }

  /** A string with the secrets inside it hidden. */
  text(text: string): string {
    const { scrubbers } = this.everywhere;
    // A colour can stand in the middle of a secret, and files get the text without it.
    const plain = text.includes('\x1b') ? degrade(text, 0) : text;
    let shown = plain;
    for (let index = 0; index < scrubbers.length; index++) shown = scrubbers[index](shown);
    return shown === plain ? text : shown;
  }

  /** Whether a path ends in this key. It is for keys that have no place, as in a URL or a response's text. */
  names(key: string): boolean {
    const lower = key.toLowerCase();
    return this.everywhere.names.some((name) => fits(name, lower));
  }

  /** The place one key further in. */
  step(key: string): Redaction {
    return this.next(key);
  }

  /** The rules for a value that may show either here or under `key`. */
  orAt(key: string): Redaction {
    const place = this.places.get(key) ?? this.with(this.step(key));
    this.places.set(key, place);
    return place;
  }

  /** The rules for a list whose items each count as being at this place. */
  forEachItem(): Redaction {
    const inItem = (rule: Rule): Rule => ({
      ...rule,
      anywhere: false,
      steps: ['*', ...rule.steps],
    });
    return (this.items ??= new Redaction(
      [...this.rules, ...this.rules.map(inItem)],
      this.everywhere,
    ));
  }

  /** Whether a value at this place is secret. */
  hides(value: unknown): boolean {
    const { met } = this;
    if (met === undefined || value === undefined) return false;
    // `hasPassword: true` only sounds like a secret.
    return met.steps[0] !== USUAL || !(typeof value === 'boolean' || value === null);
  }

  /** What to log in place of the secret at this place. */
  hide(value: unknown, key: string): unknown {
    return censored(this.met?.censor, value, key);
  }

  private follow(key: string): Redaction {
    const matching = this.rules.filter(({ steps }) => fits(steps[0], key));
    const complete = matching.filter(({ steps }) => steps.length === 1);
    const met = complete.find(({ steps }) => steps[0] !== USUAL) ?? complete.at(0);
    if (met) return new Redaction([], this.everywhere, met);
    const bare = this.rules.filter(({ anywhere }) => anywhere);
    const paths = matching.map((rule) => ({
      ...rule,
      anywhere: false,
      steps: rule.steps.slice(1),
    }));
    if (paths.length === 0 && bare.length === this.rules.length) return this;
    // Keys that lead to the same rules share a place, so the caches cannot multiply.
    const signature = JSON.stringify(matching.map((rule) => this.rules.indexOf(rule)));
    const place = this.places.get(signature) ?? new Redaction([...bare, ...paths], this.everywhere);
    this.places.set(signature, place);
    return place;
  }
}
