import type * as logform from 'logform';
import type { NdjsonOptions } from '../../formats/json/options';
import type { TemplateOptions } from '../../formats/template';
import { ndjson, template } from './layouts';
import { loadLogform } from './load';
import { plain } from './plain';

/** winston's `format`, with huelog's layouts beside the stock formats. */
export type Formats = typeof logform.format & {
  /** Text from a Python-style template, such as `'%(levelname)-8s %(message)s'`. */
  template(options?: TemplateOptions | string): logform.Format;
  /** One JSON object a line: `timestamp`, `level`, `logger`, `message`, then the fields. */
  ndjson(options?: NdjsonOptions): logform.Format;
  /** Removes escape sequences from a copy of the record. */
  plain(): logform.Format;
  /** With `deep`, turns errors at any depth into plain data, for the formats behind it. */
  errors(options?: { stack?: boolean; cause?: boolean; deep?: boolean }): logform.Format;
};

const STOCK_NAMES =
  'align cli colorize combine errors json label logstash metadata ms padLevels prettyPrint printf simple splat timestamp uncolorize';

function createFormats(): Formats {
  const formats = (transform: logform.TransformFunction): logform.FormatWrap =>
    loadLogform().programFormat(transform);
  for (const name of STOCK_NAMES.split(' ')) {
    let maker: unknown;
    Object.defineProperty(formats, name, {
      get: () => (maker ??= loadLogform().stockMaker(name)),
      configurable: true,
      enumerable: true,
    });
  }
  return Object.assign(formats, { template, ndjson, plain }) as unknown as Formats;
}

/** Makes a format from a function, as in winston, and holds the stock formats and huelog's own. */
export const format: Formats = createFormats();
