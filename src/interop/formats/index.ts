import * as logform from 'logform';
import type { NdjsonOptions } from '../../formats/json/options';
import type { TemplateOptions } from '../../formats/template';
import { markStock } from '../info/scrubbing';
import { json, logstash, prettyPrint, printf } from './bounded';
import { ndjson, template } from './layouts';
import { plain } from './plain';
import {
  allowNoMessage,
  cli,
  colorize,
  combine,
  errors,
  padLevels,
  simple,
  timestamp,
} from './stock';
import { splat } from './splat';

/** winston's `format`, with huelog's layouts beside the stock formats. */
export type Formats = typeof logform.format & {
  /** Text from a Python-style template, such as `'%(levelname)-8s %(message)s'`. */
  template(options?: TemplateOptions | string): logform.Format;
  /** One JSON object a line: `timestamp`, `level`, `logger`, `message`, then the fields. */
  ndjson(options?: NdjsonOptions): logform.Format;
  /** Removes escape sequences from a copy of the record. */
  plain(): logform.Format;
};

type Maker = (...args: never[]) => logform.Format;

/** The stock formats that make a string of the message, whatever it is. */
const SPELL_MESSAGE = ['align', 'cli', 'colorize', 'label', 'padLevels', 'simple', 'uncolorize'];

/** A stock format's maker. It keeps the classes that logform hangs on its own, such as `Colorizer`. */
function stockMaker(name: string, make: Maker, original: Maker): Maker {
  return Object.assign(function (...args: never[]) {
    const made = make(...args);
    return markStock(SPELL_MESSAGE.includes(name) ? allowNoMessage(made) : made);
  }, original);
}

function createFormats(): Formats {
  const formats = (transform: logform.TransformFunction): logform.FormatWrap =>
    logform.format(transform);
  const repaired: Record<string, Maker> = {
    cli,
    colorize,
    combine,
    errors,
    json,
    logstash,
    padLevels,
    prettyPrint,
    printf,
    simple,
    splat,
    timestamp,
  };
  // logform loads each stock format on first use, and so does this.
  for (const name of Object.getOwnPropertyNames(logform.format)) {
    const { get } = Object.getOwnPropertyDescriptor(logform.format, name) ?? {};
    if (!get) continue;
    let maker: Maker | undefined;
    Object.defineProperty(formats, name, {
      get: () => (maker ??= stockMaker(name, repaired[name] ?? get(), get() as Maker)),
      configurable: true,
      enumerable: true,
    });
  }
  return Object.assign(formats, { template, ndjson, plain }) as unknown as Formats;
}

/** Makes a format from a function, as in winston, and holds the stock formats and huelog's own. */
export const format: Formats = createFormats();
