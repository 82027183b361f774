// What to write in place of a class or a type that is not known. Class names share so many letters
// that the nearest is often unrelated, so a typo is judged by the part that tells them apart.
import { inspect } from 'node:util';
import { distance } from 'fastest-levenshtein';
import { quote } from '../../validation/suggest';
import { type Role, registered } from '../registry';

interface Unknown {
  readonly role: Role;
  readonly what: 'type' | 'class';
  readonly name: string;
  /** The entry's other keys. */
  readonly options: object;
}

const REGISTRARS = {
  handler: 'registerTransport',
  formatter: 'registerFormat',
  filter: 'registerFilter',
};

/** No program has classes of its own in these packages. */
const LIBRARIES = ['logging', 'colorlog', 'coloredlogs', 'ansimarkup'];
const JSON_FORMATTER = /json|logstash|^ecs_logging\.|^aws_lambda_powertools\./i;
const RICH_HANDLER = /^rich\.|RichHandler$/;
const SUFFIX = /(handler|formatter|filter)$/;
const LONGEST_NAME = 200;

export const registerIt = (role: Role): string => `For your own, call ${REGISTRARS[role]}() first.`;

/** Two letters that have changed places are one slip. */
function slips(typed: string, name: string): number {
  const edits = distance(typed, name);
  const sorted = (text: string): string => [...text].sort().join('');
  return edits === 2 && sorted(typed) === sorted(name) ? 1 : edits;
}

const lastPart = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

/** Whether `typed` is the class `name`, misspelt. One slip is allowed for so many letters. */
function isSameClass(typed: string, name: string, lettersForASlip: number): boolean {
  const stem = name.replace(SUFFIX, '');
  // A slip in the ending itself is no other class's name.
  const least = stem !== name && !SUFFIX.test(typed) ? 2 : 1;
  return slips(typed, name) <= Math.max(least, Math.floor(stem.length / lettersForASlip));
}

/** Whether `typed` is a typo of a built-in type or of one of Python's classes. */
function isTypoOfKind(typed: string, name: string): boolean {
  if (!name.includes('.')) return isSameClass(typed, name, 3);
  if (slips(typed, name) === 1) return true;
  const [first] = typed.split('.', 1);
  const isInLibrary = LIBRARIES.some((library) => slips(first, library) <= 1);
  // An INI file leaves `logging.` out, but such a name may be the program's too.
  const isShort = first === typed || slips(first, 'handlers') <= 1;
  return (
    (isInLibrary || isShort) && isSameClass(lastPart(typed), lastPart(name), isInLibrary ? 3 : 7)
  );
}

function isTypoOfRegistered(typed: string, name: string): boolean {
  return slips(typed, name) <= 2 && isSameClass(lastPart(typed), lastPart(name), 4);
}

function meantBy(
  { role, name }: Unknown,
  kinds: readonly (readonly string[])[],
): string | undefined {
  const typed = name.slice(0, LONGEST_NAME).toLowerCase();
  // Python's classes are judged by their full names.
  const spellings = kinds.flatMap((names) =>
    names.filter((one) => one.includes('.') === names[0].includes('.')),
  );
  const near = [
    ...[...registered[role].keys()].filter((one) => isTypoOfRegistered(typed, one.toLowerCase())),
    ...spellings.filter((one) => isTypoOfKind(typed, one.toLowerCase())),
  ];
  const score = (one: string): number =>
    LONGEST_NAME * slips(lastPart(typed), lastPart(one.toLowerCase())) +
    slips(typed, one.toLowerCase());
  const [best] = near.sort((one, other) => score(one) - score(other));
  return registered[role].has(best) ? best : kinds.find((names) => names.includes(best))?.[0];
}

/** The closing sentence of the error. `kinds` has the names of each thing that is built in. */
export function adviceFor(unknown: Unknown, kinds: readonly (readonly string[])[]): string {
  const { role, what, name, options } = unknown;
  const meant = meantBy(unknown, kinds);
  if (meant) return `Did you mean ${quote(meant)}?`;
  const instead = 'in place of this class and its options.';
  // structlog's formatter writes what its last processor makes.
  const rendersJson = (): boolean => inspect(options, { depth: 4 }).includes('JSONRenderer');
  if (role === 'formatter' && (JSON_FORMATTER.test(name) || rendersJson())) {
    return `For JSON lines, write type: ndjson ${instead}`;
  }
  if (role === 'handler' && RICH_HANDLER.test(name)) {
    return `For coloured lines, write type: console ${instead}`;
  }
  const types = kinds.map(([first]) => first).filter((one) => !one.includes('.'));
  const list = what === 'type' && types.length > 0 ? `Use one of: ${types.join(', ')}. ` : '';
  return list + registerIt(role);
}
