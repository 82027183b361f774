import { warn } from '../process/stderr';
import type { OptionSet } from '../validation/options';
import { isOneSlip, nearest, quote } from '../validation/suggest';

/** A slip in a shorter name too often makes another word: `mode` and `model`, `sync` and `async`. */
const SHORTEST_WITH_SLIP = 5;
/** So does a wrong letter in any but a long one: `level` and `lever`, `interval` and `internal`. */
const SHORTEST_WITH_WRONG_LETTER = 9;
/** One slip from an option, but options of winston 2 or of plug-ins, or words in their own right. */
const OTHER_WORDS = new Set(['levels', 'color', 'colors', 'limit', 'closed', 'react']);

const plain = (name: string): string => name.replace(/[-_]/g, '').toLowerCase();

/** winston takes any key, and programs add their own. So a warning needs more than an error's suggestion does. */
function isSurelyMeant(typed: string, meant: string): boolean {
  if (typed === meant) return true;
  if (meant.length < SHORTEST_WITH_SLIP || OTHER_WORDS.has(typed)) return false;
  const hasWrongLetter =
    typed.length === meant.length && [...typed].filter((one, at) => one !== meant[at]).length === 1;
  return isOneSlip(typed, meant) && (!hasWrongLetter || meant.length >= SHORTEST_WITH_WRONG_LETTER);
}

/** Programs pass the same options many times, as with one logger for each module. */
const told = new Set<string>();

/** Warns once of each unknown option that is nearly a known one, unless that one is given too. */
export function warnOfNearMisses<T>(set: OptionSet<T>, input: unknown): void {
  const given = Object(input) as Record<string, unknown>;
  for (const key of Object.keys(given)) {
    const known = Object.keys(set.entries());
    // A leading underscore marks a name as the program's own.
    if (known.includes(key) || key.startsWith('_') || given[key] == null) continue;
    const meant = nearest(plain(key), known);
    if (meant === undefined || !isSurelyMeant(plain(key), plain(meant))) continue;
    if (given[meant] !== undefined || told.has(key)) continue;
    told.add(key);
    warn(`ignored option ${key}: unknown option. Did you mean ${quote(meant)}?`);
  }
}
