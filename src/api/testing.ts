// The names of `huelog/testing`.
import type * as winston from 'winston';
import { stripAnsi } from '../ansi/strip';
import { render } from '../formats/layout';
import { templateLayout } from '../formats/template';
import { CURRENT_SCOPE, isFront } from '../front/front';
import { startCapture } from '../route/capture';
import { levelsOf } from '../route/inherit';
import { getLogger } from '../logger/tree';
import { allFields } from '../record/fields';
import type { LevelName } from '../record/level-name';
import { hideSecrets } from '../interop/info/hide';
import type { Info } from '../record/record';
import { recordOf } from '../record/read';
import { COLOR } from '../record/record';
import { ConfigError, at } from '../validation/config-error';
import { defineOptions } from '../validation/options';
import { Snapshot } from '../values/snapshot';

/** One captured log call. */
export interface CapturedRecord {
  /** The level's name, such as `warn`. */
  level: string;
  /** The logger's dotted name, or an empty string. */
  logger: string;
  /** The message, with its arguments filled in and without colours. */
  message: string;
  /** A copy of its fields, with secrets hidden. An Error among the arguments is `error`. */
  fields: Record<string, unknown>;
  /** Milliseconds since the epoch. */
  time: number;
}

/** The options of `captureLogs`. */
export interface CaptureOptions {
  /** The least severe level to capture. Default: whatever the logger would have written. */
  level?: LevelName | number;
  /** The template of `lines`. Default: the compact line. */
  format?: string;
}

/** A running capture. `using` restores the transports too. */
export interface CapturedLogs extends Disposable {
  /** The records so far. */
  readonly records: CapturedRecord[];
  /** The same records as plain text. */
  readonly lines: string[];
  /** Forgets what was captured so far. */
  clear(): void;
  /** Ends the capture, and lets the real transports have the records again. */
  restore(): void;
}

const captureOptions = defineOptions<CaptureOptions>(({ level, text }) => ({
  level,
  format: text,
}));

/**
 * Captures the records of a logger and its descendants or, with no logger, of every logger. Their
 * transports get nothing meanwhile, so a test sends no mail.
 */
export function captureLogs(
  loggerOrName?: winston.Logger | string,
  options?: CaptureOptions,
): CapturedLogs {
  const { level, format } = captureOptions.parse(options);
  const logger = typeof loggerOrName === 'object' ? loggerOrName : getLogger(loggerOrName);
  if (!isFront(logger))
    throw new ConfigError(
      '',
      'captureLogs takes a huelog logger or its name. Options come second, and a logger of plain winston cannot be captured.',
    );
  const scope = logger[CURRENT_SCOPE]();
  const layout = templateLayout({ format }, { strict: true });
  const records: CapturedRecord[] = [];
  const lines: string[] = [];
  const restore = startCapture(loggerOrName === undefined ? undefined : scope, {
    level: level === undefined ? undefined : at('level', () => levelsOf(scope).require(level)),
    take(call) {
      const record = recordOf(call);
      const fields = new Snapshot(record.limits, { addsToJSON: true }).copyFields(
        allFields(record),
      );
      hideSecrets(fields as Info, record);
      Reflect.deleteProperty(fields, COLOR);
      records.push({
        level: record.level.name,
        logger: record.name,
        message: record.secrets.text(stripAnsi(record.message), Infinity),
        fields,
        time: record.time,
      });
      lines.push(render(layout, record));
    },
  });
  const clear = (): void => void (records.length = lines.length = 0);
  return { records, lines, clear, restore, [Symbol.dispose]: restore };
}
