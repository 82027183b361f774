import type { Level } from '../../record/levels';

/** The facilities of RFC 5424, by their customary names. */
export const FACILITIES = {
  kern: 0,
  user: 1,
  mail: 2,
  daemon: 3,
  auth: 4,
  syslog: 5,
  lpr: 6,
  news: 7,
  uucp: 8,
  cron: 9,
  authpriv: 10,
  ftp: 11,
  ntp: 12,
  security: 13,
  console: 14,
  'solaris-cron': 15,
  local0: 16,
  local1: 17,
  local2: 18,
  local3: 19,
  local4: 20,
  local5: 21,
  local6: 22,
  local7: 23,
} as const;

/** The name of a syslog facility. */
export type Facility = keyof typeof FACILITIES;

const SEVERITIES = new Map(
  Object.entries({
    emerg: 0,
    alert: 1,
    crit: 2,
    err: 3,
    error: 3,
    warning: 4,
    notice: 5,
    info: 6,
    debug: 7,
  }),
);

/** For each severity but the last, the least level number that has it. */
const FLOORS = [70, 60, 50, 40, 30, 25, 17];

/**
 * A level's syslog severity: by its name if that is one of syslog's, else by its number.
 * @internal
 */
export function severityOf({ name, number }: Level): number {
  const severity = SEVERITIES.get(name) ?? FLOORS.findIndex((floor) => number >= floor);
  return severity < 0 ? FLOORS.length : severity;
}
