import { hideCards } from './cards';
import { Hints } from './hints';
import { JsonStrings } from './json-strings';
import { CREDENTIAL_NAMES, type Names, SQL_PASSWORD, XML_ELEMENT, namedFinder } from './named';
import { STEMS, WIDE_STEMS, isCredentialParameter } from './names';
import { type Finder, type Hide, type Span, hideAll, hideSpans, spanAt } from './spans';
import { JWT, KNOWN, PRIVATE_KEY, schemeFinder } from './tokens';
import { type IsSecretParameter, loginFinders, parameterFinders } from './urls';

// The search of a text for secrets. Each kind has a finder, which is asked only where one of its
// words stands. The search takes linear time: a finder looks at a bounded stretch, or else the search
// goes on behind what it has looked at.

/** Looking a method up on a string is slow where V8 meets its many kinds of string. */
const { includes } = String.prototype;

const WIDE_NAMES: Names = {
  leaves: 'prose',
  isSecret: (name, meaning, ...around) =>
    meaning.isWideKey || CREDENTIAL_NAMES.isSecret(name, meaning, ...around),
};

const isWideParameter: IsSecretParameter = (meaning, start) =>
  meaning.isWideParameter || isCredentialParameter(meaning, start);

/** The finders of credentials or, if `isWide`, of all the usual secrets. docs/secrets.md lists both. */
export function findersOf(isWide: boolean): Finder[] {
  const stems = isWide ? [...STEMS, ...WIDE_STEMS] : STEMS;
  return [
    ...parameterFinders(isWide ? isWideParameter : isCredentialParameter, stems),
    namedFinder(isWide ? WIDE_NAMES : CREDENTIAL_NAMES, stems),
    schemeFinder('Bearer', isWide),
    schemeFinder('Basic', isWide),
    SQL_PASSWORD,
    XML_ELEMENT,
    PRIVATE_KEY,
    JWT,
    ...KNOWN,
  ];
}

export class TextSearch {
  readonly hints: Hints<Finder>;
  private readonly logins: Finder[];

  constructor(private readonly isWide: boolean) {
    const finders = findersOf(isWide);
    const hints = finders.flatMap((action) => action.words.map((word) => ({ word, action })));
    // The `@` of a login, and the escape of a colour, which can stand in the middle of a word.
    this.hints = new Hints(hints, [0x40, 0x1b]);
    this.logins = loginFinders(isWide ? 10 : 20);
  }

  /** The same string comes back if it has no secret. */
  hide(text: string, hide: Hide): string {
    // Most URLs have no `@`, and many texts have a URL.
    const hasLogin = includes.call(text, '@') && includes.call(text, '://');
    const shown = this.hideByWords(hasLogin ? hideAll(text, this.logins, hide) : text, hide);
    return this.isWide ? hideCards(shown, hide) : shown;
  }

  /** What is found at the words of a text. A string of JSON that has one is a span to search by itself. */
  spans(text: string): Span[] {
    const spans: Span[] = [];
    let strings: JsonStrings | undefined;
    this.hints.each(text, (at, action) => {
      const start = action.startOf?.(text, at) ?? at;
      let span = start >= 0 && spanAt(text, start, action);
      if (!span) return 0;
      const string = span[1] > span[0] && (strings ??= new JsonStrings(text)).around(at);
      if (string) span = [string[1], string[2], '', '', string[0]];
      spans.push(span);
      return Math.max(at + 1, span[1]);
    });
    return spans;
  }

  private hideByWords(text: string, hide: Hide): string {
    const spans = this.spans(text);
    return spans.length === 0
      ? text
      : hideSpans(text, spans, hide, (inner) => this.hideByWords(inner, hide));
  }
}

const searches: (TextSearch | undefined)[] = [];

/** Made on first use. */
export function textSearch(isWide: boolean): TextSearch {
  return (searches[isWide ? 1 : 0] ??= new TextSearch(isWide));
}
