import { distance } from 'fastest-levenshtein';
import { warn } from '../process/stderr';
import type { OptionSet } from '../validation/options';
import { letters, quote } from '../validation/suggest';

/** A slip in a shorter name too often makes another word: `mode` and `model`, `sync` and `async`. */
const SHORTEST_WITH_SLIP = 5;
/** So does a wrong letter in any but a long one: `level` and `lever`, `interval` and `internal`. */
const SHORTEST_WITH_WRONG_LETTER = 9;
/** One slip from an option, but options of winston 2 or of plug-ins, or words in their own right. */
const OTHER_WORDS = new Set(['levels', 'color', 'colors', 'limit', 'closed', 'react']);

const plain = (name: string): string => name.replace(/[-_]/g, '').toLowerCase();

/** Whether a letter is missing, added or wrong, or two have changed places. */
function isSlip(typed: string, meant: string): boolean {
  if (meant.length < SHORTEST_WITH_SLIP || OTHER_WORDS.has(typed)) return false;
  const edits = distance(typed, meant);
  if (typed.length !== meant.length) return edits === 1;
  if (edits === 1) return meant.length >= SHORTEST_WITH_WRONG_LETTER;
  return edits === 2 && letters(typed) === letters(meant);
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
    const meant =
      known.find((name) => plain(name) === plain(key)) ??
      known.find((name) => isSlip(plain(key), plain(name)));
    if (meant === undefined || given[meant] !== undefined || told.has(key)) continue;
    told.add(key);
    warn(`ignored option ${key}: unknown option. Did you mean ${quote(meant)}?`);
  }
}
