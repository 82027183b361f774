import { LEVEL } from 'triple-beam';
import { report } from '../../pipeline/problems';
import type { Boundary } from '../../record/call-site';
import type { Level } from '../../record/levels';
import { quote, suggest } from '../../validation/suggest';
import { isObject } from '../../values/kinds';
import { read } from '../../values/properties';
import { type Scope, scopeOf } from '../../route/scope';
import { unroutedOf } from '../../route/unrouted';
import { routeOf } from '../../route/route';
import { logCall } from '../../route/log';

// Calls that give their level as a value: log(level, ...), log(entry) and write(entry).

/** An unknown level is reported. The dialect says whether the record is logged all the same. */
function levelFor(scope: Scope, given: unknown): Level | undefined {
  const { levels } = routeOf(scope);
  const known = scope.dialect.findLevel(given, levels);
  if (known) return known;
  const name = typeof given === 'string' ? given : undefined;
  const problem = name === undefined ? 'a record has no level.' : `no level named ${quote(name)}.`;
  report(scope, new Error(`${problem} ${suggest(name ?? '', Object.keys(levels.map))}`));
  const level = scope.dialect.unknownLevel(name, levels);
  if (!level) unroutedOf(scope).drop('unknownLevel');
  return level;
}

export function logEntry(
  logger: object,
  given: unknown,
  boundary: Boundary,
  shape: 'entry' | 'written',
): void {
  const entry = isObject(given) ? given : { message: given };
  const named = (shape === 'written' ? read(entry, LEVEL) : undefined) ?? read(entry, 'level');
  const level = levelFor(scopeOf(logger), named);
  if (level) logCall(logger, level, [entry], boundary, shape);
}

/** `log(level, ...args)`, or with no `args`, `log(entry)`. */
export function logAt(logger: object, given: unknown, args: unknown[], boundary: Boundary): void {
  if (args.length === 0) return logEntry(logger, given, boundary, 'entry');
  const scope = scopeOf(logger);
  const level = levelFor(scope, given);
  if (!level) return;
  const entry = args.length === 1 ? scope.dialect.entryOf(args[0], given) : undefined;
  logCall(logger, level, entry ? [entry] : args, boundary, entry ? 'entry' : 'arguments');
}
