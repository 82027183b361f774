import * as logform from 'logform';
import { MESSAGE, SPLAT } from 'triple-beam';
import { sortedJson } from '../../formats/json/sorted';
import type { Info } from '../../record/record';
import { markUnrepaired } from '../../values/errors';
import { isError, isObject } from '../../values/kinds';
import { DEFAULT_LIMITS, type Limits, fitText } from '../../values/limits';
import { PrintableSnapshot, type Printer, withMarker } from '../../values/printable';
import { ownFields } from '../../values/properties';
import { isCopied } from '../../values/snapshot';
import { type WantsError, hiddenBy, unlessReplaced, withLeadError } from '../info/lead-error';
import { currentOrigin } from '../info/origin';
import { errorsIn } from '../info/repairs';
import { notingLine, obeyingLine } from '../info/scrubbed-line';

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
  const showsCredentials = currentOrigin()?.rules.showsCredentials ?? true;
  const { [SPLAT]: splat, ...fields } = ownFields(info) as Info;
  const attempt = (bounds: Limits): [Info, PrintableSnapshot] => {
    const snapshot = new PrintableSnapshot(bounds, printer, showsCredentials);
    return [snapshot.copyFields(fields) as Info, snapshot];
  };
  const [copy, { changes, cuts }] = attempt(widened(limits));
  if (changes === 0) return undefined;
  return {
    copy: cuts > 0 ? attempt({ ...widened(limits), size: limits.size })[0] : copy,
    isCut: cuts > 0,
  };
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
    const repairs = currentOrigin()?.repairs;
    // The copy also repairs the errors inside instances, and those that a format has made.
    if (repairs?.isWithdrawn)
      for (const error of errorsIn(copy, repairs).filter(isError)) markUnrepaired(error as never);
    const text = String((stock(copy, options) as Info)[MESSAGE]);
    // `logstash()` takes these out.
    for (const key of ['message', 'timestamp']) if (!(key in copy)) delete info[key];
    info[MESSAGE] = isCut && printer === 'inspect' ? withMarker(text) : text;
    return info;
  };
  return format;
}

/**
 * Lets the repairs be taken out of a format's line. `wants` is given if the format runs a function of
 * the program's, which may scrub as it prints.
 */
export function printing(format: logform.Format, wants?: WantsError): logform.Format {
  const stock = format.transform.bind(format);
  format.transform = (info, options) => {
    const repairs = currentOrigin()?.repairs;
    if (!repairs) return stock(info, options);
    const limits = currentLimits();
    const print = (given: Info): Info | boolean => stock(given, options);
    if (!wants) return notingLine(repairs, info, limits, print);
    const run = (given: Info): Info | boolean =>
      withLeadError(repairs, given, wants, () => print(given));
    return notingLine(repairs, info, limits, (given) => obeyingLine(repairs, given, limits, run));
  };
  return format;
}

function isEmpty(options: unknown): boolean {
  for (const _ in options as object) return false;
  return isObject(options);
}

export function json(options?: logform.JsonOptions): logform.Format {
  const replacer = typeof options?.replacer === 'function' ? options.replacer : undefined;
  const format = bounded(logform.format.json(options), 'json');
  const stock = format.transform.bind(format);
  format.transform = (info, given) => {
    const text = isEmpty(given) ? sortedJson(info, currentLimits()) : undefined;
    const repairs = replacer && currentOrigin()?.repairs;
    const shown = repairs ? unlessReplaced(info, replacer, repairs, currentLimits()) : info;
    info[MESSAGE] = text ?? (stock(shown, given) as Info)[MESSAGE];
    return info;
  };
  return printing(format, replacer && hiddenBy(replacer));
}

export const logstash = (): logform.Format => printing(bounded(logform.format.logstash(), 'json'));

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
  // A template that prints an Error's text may scrub only a message that is text.
  return printing(format, () => false);
}
