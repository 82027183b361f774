import type Transport from 'winston-transport';
import type { Level, LevelSet } from '../record/levels';

/** The names that OpenTelemetry's winston transport has a severity for. They keep it. */
const KNOWN = new Set(
  (
    'emerg alert crit fatal error warn warning notice help data info ' +
    'http verbose debug prompt input silly trace'
  ).split(' '),
);

/** The severities that it gives to npm's and syslog's levels, where their numbers would give another. */
const BY_NAME = new Map(
  Object.entries({ emerg: 23, alert: 22, notice: 10, http: 7, verbose: 6, silly: 1 }),
);

/** OpenTelemetry has four severities for each ten of Python's scale: 20 is INFO, 21 INFO2, 29 INFO4. */
export function severityOf({ name, number }: Pick<Level, 'name' | 'number'>): number {
  const band = Math.min(5, Math.floor(number / 10));
  return (
    BY_NAME.get(name) ?? Math.max(1, 1 + band * 4 + Math.min(3, Math.ceil(number - band * 10)))
  );
}

/**
 * Gives OpenTelemetry's transport a severity for each level that it would send without one. Its
 * `severityMapping` option cannot be set later in any other way, and the user's entries win.
 */
export function completeSeverities(transport: Transport, levels: LevelSet): void {
  if (!('_severityMapping' in transport)) return;
  const missing = levels.all.filter(({ name }) => !KNOWN.has(name));
  transport._severityMapping = {
    ...Object.fromEntries(missing.map((level) => [level.name, severityOf(level)])),
    ...(transport._severityMapping as object | undefined),
  };
}
