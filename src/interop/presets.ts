/* eslint-disable @typescript-eslint/no-namespace -- winston's `config` is both a value and a namespace of types */
import type * as winston from 'winston';
import { configs } from 'triple-beam';
import { addColorsLeniently as addColors } from './formats/add-colors';

/** winston's presets of levels and colours: `npm`, `syslog` and `cli`. */
export const config = {
  cli: configs.cli,
  npm: configs.npm,
  syslog: configs.syslog,
  addColors,
} as unknown as typeof winston.config;

export declare namespace config {
  type AbstractConfigSet = winston.config.AbstractConfigSet;
  type AbstractConfigSetColors = winston.config.AbstractConfigSetColors;
  type AbstractConfigSetLevels = winston.config.AbstractConfigSetLevels;
  type CliConfigSetColors = winston.config.CliConfigSetColors;
  type CliConfigSetLevels = winston.config.CliConfigSetLevels;
  type NpmConfigSetColors = winston.config.NpmConfigSetColors;
  type NpmConfigSetLevels = winston.config.NpmConfigSetLevels;
  type SyslogConfigSetColors = winston.config.SyslogConfigSetColors;
  type SyslogConfigSetLevels = winston.config.SyslogConfigSetLevels;
  type Config = winston.config.Config;
}
