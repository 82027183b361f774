import { fileURLToPath } from 'node:url';
import { report } from '../../pipeline/problems';
import { rootScope } from '../../logger/tree';
import { messageOf } from '../../process/report';
import { ConfigError } from '../../validation/config-error';
import { applyBlueprint } from './apply';
import { type Blueprint, readBlueprint } from '../read/blueprint';
import { defineShape, useOptions } from '../read/entry';
import { ConfigFile } from '../file';
import { FileWatch } from '../file/watch';
import type { ConfigWatcher, FileConfigOptions } from '../types';

const fileShape = defineShape<FileConfigOptions>(({ v, flag }) => {
  const mustBeTexts = 'must be an object of strings, such as { logdir: "/var/log/shop" }.';
  return {
    watch: flag,
    defaults: v.record(v.string(), v.union([v.string(), v.number()], mustBeTexts), mustBeTexts),
    disableExistingLoggers: flag,
  };
});

/** The watch on the file that is in force. It must not undo a config that comes after it. */
let watch: FileWatch | undefined;

function replaceWith(blueprint: Blueprint): void {
  applyBlueprint(blueprint);
  if (!blueprint.handlerLevels) watch?.close();
}

export function configureFromDict(config: unknown): void {
  replaceWith(readBlueprint(config));
}

function pathOf(given: unknown): string {
  if (given instanceof URL && given.protocol === 'file:') return fileURLToPath(given);
  if (typeof given === 'string' && given !== '') return given;
  throw new ConfigError('path', 'must be the path of a file, such as "logging.yaml".');
}

export function configureFromFile(path: unknown, input: unknown): ConfigWatcher {
  const options = useOptions(input, fileShape, (checked) => checked);
  const file = new ConfigFile(pathOf(path), options.defaults);
  const load = (text: string, apply: (blueprint: Blueprint) => void): void =>
    file.use(text, (config) => {
      const blueprint = readBlueprint(config);
      const disablesExisting = blueprint.disablesExisting ?? options.disableExistingLoggers;
      apply({ ...blueprint, disablesExisting });
    });

  let inForce: string;
  function reload(): void {
    try {
      const text = file.read();
      if (text !== inForce) load(text, (blueprint) => applyBlueprint(blueprint, true));
      inForce = text;
    } catch (error) {
      const message = `kept the running configuration: ${messageOf(error)}`;
      report(rootScope(), new Error(message, { cause: error }));
    }
  }

  // Before the first read, so that no change falls between the two.
  const own = options.watch ? new FileWatch(file.path, reload) : undefined;
  try {
    load((inForce = file.read()), replaceWith);
  } catch (error) {
    own?.close();
    throw error;
  }
  if (own) {
    watch?.close();
    watch = own;
  }
  return { close: () => own?.close() };
}
