// What to write in place of a class or a type that is not known.
import { inspect } from 'node:util';
import { nearest, quote } from '../../validation/suggest';
import { type Role, registered } from '../registry';

const REGISTRARS = {
  handler: 'registerTransport',
  formatter: 'registerFormat',
  filter: 'registerFilter',
};

const JSON_FORMATTER = /json|logstash|^ecs_logging\.|^aws_lambda_powertools\./i;
const RICH_HANDLER = /^rich\.|RichHandler$/;

export const registerIt = (role: Role): string => `For your own, call ${REGISTRARS[role]}() first.`;

/** `SMTP` for `logging.handlers.SMTPHandler`. The rest is so alike in all classes that it would hide a difference. */
const stemOf = (name: string): string =>
  name.slice(name.lastIndexOf('.') + 1).replace(/(?<=.)[A-Z][a-z]+$/, '');

function meantBy(name: string, known: readonly string[]): string | undefined {
  const stem = nearest(stemOf(name), known.map(stemOf));
  const alike = known.filter((one) => stemOf(one) === stem);
  return nearest(name, alike) ?? alike.at(0);
}

/** The closing sentences of the error. `builtIn` has the types and Python's classes. */
export function adviceFor(
  { role, isType, name }: { role: Role; isType: boolean; name: string },
  options: object,
  builtIn: readonly string[],
): string {
  const types = builtIn.filter((one) => !one.includes('.'));
  const classes = builtIn.filter((one) => one.includes('.'));
  const known = [...registered[role].keys(), ...(isType ? builtIn : [...classes, ...types])];
  const instead = 'in place of this class and its options.';
  // structlog's formatter writes what its last processor makes.
  const rendersJson = (): boolean => inspect(options, { depth: 4 }).includes('JSONRenderer');
  if (!isType && role === 'formatter' && (JSON_FORMATTER.test(name) || rendersJson())) {
    return `For JSON lines, write type: ndjson ${instead}`;
  }
  if (role === 'handler' && RICH_HANDLER.test(name)) {
    return `For coloured lines, write type: console ${instead}`;
  }
  const meant = meantBy(name, known);
  if (meant) return `Did you mean ${quote(meant)}? ${registerIt(role)}`;
  return (isType && types.length > 0 ? `Use one of: ${types.join(', ')}. ` : '') + registerIt(role);
}
