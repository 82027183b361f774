import * as logform from 'logform';
import { MESSAGE, SPLAT } from 'triple-beam';
import { sortedJson } from '../../formats/json/sorted';
import type { Info } from '../../record/record';
import { isCopied, isObject } from '../../values/kinds';
import { DEFAULT_LIMITS, type Limits, fitText } from '../../values/limits';
import { PrintableSnapshot, type Printer, withMarker } from '../../values/printable';
import { define, ownFields } from '../../values/properties';
import { currentOrigin, currentRules } from '../info/origin';

// The stock formats that print values. Class instances reach a format by reference, so the limits
// have not been applied to them, and their credentials are not hidden. These wrappers see to both.

/** The limits of the record in hand. In plain winston they are the defaults. */
export const currentLimits = (): Limits => currentOrigin()?.call.options.limits ?? DEFAULT_LIMITS;

/** Wider than the record's limits: its values were cut once, and formats may have added to them. */
const widened = ({ depth, size }: Limits): Limits => ({ depth: depth + 8, size: size * 2 });

/** Whether an info holds only primitives, and too little text to need cutting. Most do. */
function isFlat(info: Info, size: number): boolean {
  let room = size;
  for (const key in info) {
    const value = info[key];
    if (typeof value === 'string') room -= value.length;
    else if ((typeof value === 'object' && value !== null) || typeof value === 'function')
      return false;
  }
  return room > 0;
}

/** A copy of the info to print in its place, if anything in it has to be cut or hidden. */
function printableCopy(info: Info, printer: Printer): { copy: Info; isCut: boolean } | undefined {
  const limits = currentLimits();
  if (isFlat(info, limits.size * 2)) return undefined;
  const { showsCredentials, showsMore } = currentRules();
  const { [SPLAT]: splat, ...fields } = ownFields(info) as Info;
  const attempt = (bounds: Limits): [Info, PrintableSnapshot] => {
    const errorsAs = showsMore ? 'whole' : 'own';
    const snapshot = new PrintableSnapshot(bounds, printer, showsCredentials, errorsAs);
    return [snapshot.copyFields(fields) as Info, snapshot];
  };
  const [copy, { changes, cuts }] = attempt(widened(limits));
  if (changes === 0) return undefined;
  const shown = cuts > 0 ? attempt({ ...widened(limits), size: limits.size })[0] : copy;
  // An info that is an instance prints as its class says.
  const { toJSON } = info;
  if (typeof toJSON === 'function' && !('toJSON' in shown))
    define(shown, 'toJSON', toJSON.bind(info), false);
  return { copy: shown, isCut: cuts > 0 };
}

/** Has a format print its text from an info that is safe for it. With `joinsMessage`, that is only made a string. */
export function bounded(
  format: logform.Format,
  printer: Printer,
  joinsMessage = false,
): logform.Format {
  const stock = format.transform.bind(format);
  format.transform = (info, options) => {
    const { copy, isCut } = printableCopy(info, printer) ?? {};
    if (!copy) return stock(info, options);
    if (joinsMessage && isObject(info.message) && !isCopied(info.message))
      copy.message = info.message;
    const text = String((stock(copy, options) as Info)[MESSAGE]);
    // `logstash()` takes these out.
    for (const key of ['message', 'timestamp']) if (!(key in copy)) delete info[key];
    info[MESSAGE] = isCut && printer === 'inspect' ? withMarker(text) : text;
    return info;
  };
  return format;
}

function isEmpty(options: unknown): boolean {
  for (const _ in options as object) return false;
  return isObject(options);
}

export function json(options?: logform.JsonOptions): logform.Format {
  const format = bounded(logform.format.json(options), 'json');
  const stock = format.transform.bind(format);
  format.transform = (info, given) => {
    const text = isEmpty(given)
      ? sortedJson(info, currentLimits(), currentRules().showsMore)
      : undefined;
    if (text === undefined) return stock(info, given);
    info[MESSAGE] = text;
    return info;
  };
  return format;
}

export const logstash = (): logform.Format => bounded(logform.format.logstash(), 'json');

export const prettyPrint = (options?: logform.PrettyPrintOptions): logform.Format =>
  bounded(logform.format.prettyPrint(options), 'inspect');

/** What the program's function does with a value is its own affair, but its text has a limit too. */
export function printf(template: (info: Info) => string): logform.Format {
  const format = logform.format.printf(template);
  const stock = format.transform.bind(format);
  format.transform = (info, options) => {
    const result = stock(info, options) as Info;
    const text = result[MESSAGE];
    const { size } = currentLimits();
    if (typeof text === 'string' && text.length > size * 4) result[MESSAGE] = fitText(text, size);
    return result;
  };
  return format;
}
