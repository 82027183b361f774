import { fileURLToPath } from 'node:url';
import { report } from '../../pipeline/problems';
import { rootScope } from '../../logger/tree';
import { messageOf } from '../../process/report';
import { ConfigError, at } from '../../validation/config-error';
import { expandPath } from '../../validation/paths';
import { applyBlueprint, watchUntilReplaced } from '../apply/apply';
import { readBlueprint } from '../read/blueprint';
import { defineShape, useOptions } from '../read/entry';
import { ConfigFile } from '.';
import { watchFile } from './watch';
import type { ConfigWatcher, FileConfigOptions } from '../types';

const fileShape = defineShape<FileConfigOptions>(({ v, flag }) => {
  const mustBeTexts = 'must be an object of strings, such as { logdir: "/var/log/shop" }.';
  return {
    watch: flag,
    defaults: v.record(v.string(), v.union([v.string(), v.number()], mustBeTexts), mustBeTexts),
    disableExistingLoggers: flag,
  };
});

function pathOf(given: unknown): string {
  if (given instanceof URL && given.protocol === 'file:') return fileURLToPath(given);
  if (typeof given === 'string' && given !== '') return at('path', () => expandPath(given));
  throw new ConfigError('path', 'must be the path of a file, such as "logging.yaml".');
}

export function configureFromFile(path: unknown, input: unknown): ConfigWatcher {
  const options = useOptions(input, fileShape, (checked) => checked);
  const file = new ConfigFile(pathOf(path), options.defaults);
  let inForce: string | undefined;

  function load(): void {
    const text = file.read();
    if (text === inForce) return;
    file.use(text, (config) => {
      const blueprint = readBlueprint(config);
      const disablesExisting = blueprint.disablesExisting ?? options.disableExistingLoggers;
      applyBlueprint({ ...blueprint, disablesExisting }, inForce !== undefined);
    });
    inForce = text;
  }

  function reload(): void {
    try {
      load();
    } catch (error) {
      const message = `kept the running configuration: ${messageOf(error)}`;
      report(rootScope(), new Error(message, { cause: error }));
    }
  }

  load();
  return options.watch ? watchUntilReplaced(watchFile(file.path, reload)) : { close() {} };
}
