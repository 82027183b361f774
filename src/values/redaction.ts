import { ConfigError, at } from '../validation/config-error';
import { quote } from '../validation/suggest';
import { keyCache } from './key-cache';
import { isError } from './kinds';
import { catchRejection } from './promises';
import { type Censor, type Rule, USUAL, fits, parsePath, splitList } from './redaction-paths';
import { REDACTED, type Secrets, searched } from './secrets/secrets';
import { textSearch } from './secrets/text';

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
      /** False shows the credentials that are hidden by default. */
      credentials?: boolean;
      censor?: Censor;
    };

/** What is the same at every place in a value. */
interface Everywhere {
  /** The last step of each path. */
  readonly names: readonly string[];
  /** Each hides something inside strings. */
  readonly scrubbers: readonly ((text: string) => string)[];
  readonly credentials: boolean | undefined;
  /** Set if the rules are those of `redact: true`, and no others. */
  readonly isUsualOnly?: boolean;
  /** Set in place of rules, for a value that leaves as it is. */
  readonly secrets?: Secrets;
}

/** What the program's censors have given for the call in hand. */
let given: unknown[] | undefined;

/** Runs a redaction, and lists what the program's censors gave meanwhile. The default is to leave those alone. */
export function censoring<T>(run: () => T, list: unknown[]): T {
  const outer = given;
  given = list;
  try {
    return run();
  } finally {
    given = outer;
  }
}

function censored(censor: Censor | undefined, value: unknown, key: string): unknown {
  try {
    const shown = typeof censor === 'function' ? catchRejection(censor(value, key)) : censor;
    if (shown !== REDACTED) given?.push(shown);
    return shown;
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
  private readonly scrub = (text: string): string =>
    this.everywhere.scrubbers.reduce((shown, scrubber) => scrubber(shown), text);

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
    const scrubbers = patterns.map((written, index) => {
      const pattern = at(`patterns[${index}]`, () => readPattern(written));
      return (text: string) => text.replace(pattern, (match) => match && hide(match, 'pattern'));
    });
    const isUsualOnly = rules.length + scrubbers.length === 0 && censor === REDACTED;
    if (secrets) {
      rules.push({ steps: [USUAL], anywhere: true, censor });
      scrubbers.push((text) => textSearch(true).hide(text, hide));
    }
    const isIdle = rules.length + scrubbers.length === 0 && credentials === undefined;
    return isIdle
      ? undefined
      : new Redaction(rules, { names, scrubbers, credentials, isUsualOnly });
  }

  /** The rules that hide just what `secrets` does. */
  static of(secrets: Secrets): Redaction {
    const scrubbers = [(text: string): string => secrets.text(text, Infinity)];
    return new Redaction([], { names: [], scrubbers, credentials: undefined, secrets });
  }

  /** The rules of both. This one's censor wins, and so does its word on credentials. */
  with(other: Redaction | undefined): Redaction {
    if (!other) return this;
    const [own, outer] = [this.everywhere, other.everywhere];
    return new Redaction([...this.rules, ...other.rules], {
      names: [...new Set([...own.names, ...outer.names])],
      scrubbers: [...new Set([...own.scrubbers, ...outer.scrubbers])],
      credentials: own.credentials ?? outer.credentials,
      isUsualOnly: own.isUsualOnly && outer.isUsualOnly,
      secrets: own.secrets,
    });
  }

  get showsCredentials(): boolean {
    return this.everywhere.credentials === false;
  }

  /** Whether it hides nothing, and is there only to say whether credentials show. */
  get isEmpty(): boolean {
    return this.rules.length === 0 && !this.readsText;
  }

  /** Whether it hides the usual secrets, and nothing that depends on a place or on the program's code. */
  get isUsualOnly(): boolean {
    const { isUsualOnly = false } = this.everywhere;
    return isUsualOnly && this.readsText && !this.showsCredentials;
  }

  get secrets(): Secrets | undefined {
    return this.everywhere.secrets;
  }

  /** Whether there is anything to look for inside strings. */
  get readsText(): boolean {
    return this.everywhere.scrubbers.length > 0;
  }

  /** A string with the secrets inside it hidden. What lies far beyond `room` is not read. */
  text(text: string, room = Infinity): string {
    return searched(text, room, this.scrub);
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

  /** The rules for a call's argument. An error is also the field `error` or, as pino has it, `err`. */
  forArgument(value: unknown): Redaction {
    return isError(value) ? this.orAt('error').orAt('err') : this;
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

const SHOWING = Redaction.from({ credentials: false });

/** The place at which a writer summarises what belongs to HTTP. With none, that hides its credentials. */
export function httpPlace({ reach }: Secrets): Redaction | undefined {
  return reach === 0 ? SHOWING : undefined;
}
