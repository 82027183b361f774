import { distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 40;

/** Quotes a user's text for an error message: on one line, and cut if it is long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** A word's letters in alphabetical order, which is the same where some have changed places. */
const letters = (word: string): string => [...word].sort().join('');

/** Whether one letter is missing, added or wrong, or two have changed places. */
export function isOneSlip(typed: string, meant: string): boolean {
  const edits = distance(typed, meant);
  return edits === 1 || (edits === 2 && letters(typed) === letters(meant));
}

/** The one of `choices` that `given` is most likely a typo of. */
export function nearest(given: string, choices: Iterable<string>): string | undefined {
  const typed = given.slice(0, LONGEST_QUOTE).toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const choice of choices) {
    const meant = choice.toLowerCase();
    const edits = distance(typed, meant);
    if (edits >= least || edits >= typed.length) continue;
    // With half of its letters wrong it is another word: "http" is no typo of "smtp".
    const wrong = Math.min(edits, distance(letters(typed), letters(meant)));
    if (wrong * 2 < Math.max(typed.length, meant.length, 3)) [best, least] = [choice, edits];
  }
  return best;
}

/** A closing sentence for an error: the nearest of `choices`, or else all of them. */
export function suggest(given: string, choices: Iterable<string>): string {
  const all = [...choices];
  const meant = nearest(given, all);
  if (meant !== undefined) return `Did you mean ${quote(meant)}?`;
  if (all.length === 0) return 'None is defined.';
  const more = all.length > LONGEST_LIST ? ', …' : '.';
  return `Use one of: ${all.slice(0, LONGEST_LIST).join(', ')}${more}`;
}
