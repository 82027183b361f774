import type { Format } from 'logform';
import { templateOptions } from '../../formats/template/options';
import { defaultFormat } from '../../interop/formats/default-format';
import { scopeOf } from '../../route/scope';
import { levelsOf } from '../../route/inherit';
import { change } from '../../route/apply';
import { attachmentFor } from '../../setup/from-options';
import type { Attachment } from '../../route/settings';
import { getLogger } from '../../logger/tree';
import { fileOptions } from '../../transports/file';
import { ConfigError, at } from '../../validation/config-error';
import { defined } from '../../validation/options';
import { defineShape, useOptions } from '../read/entry';
import { streamRule } from '../read/formatters';
import { handlerRules } from '../read/handler-kinds';
import { readLevel } from '../read/levels';
import { PYTHON } from '../read/python-defaults';
import type { BasicConfigOptions } from '../types';

const DEFAULTS = { ...PYTHON, format: '%(levelname)s:%(name)s:%(message)s %(meta)s' };

const basicShape = defineShape<BasicConfigOptions>((rules) => {
  const { datefmt, style } = templateOptions.entries();
  const { filename, mode, encoding } = fileOptions.entries();
  const { level, format } = handlerRules(rules);
  return {
    level,
    format,
    datefmt,
    style,
    filename,
    filemode: mode,
    encoding,
    stream: streamRule(rules),
    handlers: rules.v.array(rules.v.unknown(), 'must be a list of transports.'),
    force: rules.flag,
  };
});

function formatFor({ format, datefmt, style }: BasicConfigOptions): Format {
  if (typeof format === 'object') return format;
  return defaultFormat({ format, datefmt, style: format ? style : undefined }, DEFAULTS);
}

function apply(options: BasicConfigOptions): void {
  const { filename, filemode, stream = process.stderr, handlers } = options;
  const [first, second] = (['filename', 'stream', 'handlers'] as const).filter(
    (key) => options[key],
  );
  if (second) throw new ConfigError(second, `cannot be used with ${first}. Keep one.`);
  const root = getLogger();
  const scope = scopeOf(root);
  const levels = levelsOf(scope);
  const level = options.level === undefined ? undefined : readLevel(options.level, levels);
  const format = formatFor(options);
  const only = filename ? { type: 'file', filename, mode: filemode } : { type: 'stream', stream };
  const made = handlers?.flatMap((spec, index) =>
    spec ? at(`handlers[${index}]`, () => attachmentFor(spec, levels)) : [],
  ) ?? [attachmentFor(only, levels)];
  const added = made.map(({ transport }): Attachment => ({ transport, isHandler: true }));
  const kept = scope.settings.attachments.filter((one) => one.isHidden);

  for (const { transport } of added) transport.format ??= format;
  change(scope, {
    ...defined({ level }),
    attachments: [...kept, ...added],
    format: undefined,
    isConfigured: true,
    isClosed: false,
  });
  if (added.some(({ transport }) => transport.handleExceptions)) root.exceptions.handle();
  if (added.some(({ transport }) => transport.handleRejections)) root.rejections.handle();
}

export function configureBasics(input: unknown): void {
  useOptions(input, basicShape, apply);
}
