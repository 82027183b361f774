import { Writable } from 'node:stream';
import { Transport, createLogger, format } from '../../src';

/** A Stream transport as plain data, and the entries that it wrote, without their line endings. */
export function memory(options = {}) {
  const lines = [];
  const stream = new Writable({
    write(chunk, _encoding, done) {
      lines.push(chunk.toString().slice(0, -1));
      done();
    },
  });
  return { lines, transport: { type: 'stream', stream, eol: '\n', ...options } };
}

/** A third-party transport, and the infos that it received. */
export function thirdParty(options = {}) {
  const infos = [];
  const transport = new Transport({
    log(info, next) {
      infos.push(info);
      next();
    },
    ...options,
  });
  return { infos, transport };
}

export const BARE = '%(message)s %(meta)s';

/** An independent logger at the lowest level, its entries, and the problems that it reported. */
export function memoryLogger({ template = BARE, color = false, ...options } = {}) {
  const { lines, transport } = memory({ color });
  const log = createLogger({
    level: 'silly',
    format: format.template(template),
    transports: [transport],
    ...options,
  });
  const problems = [];
  log.on('error', (error) => problems.push(error));
  return { log, lines, problems };
}

/** The text that one call gives. */
export function textOf(args, options = {}) {
  const { log, lines, problems } = memoryLogger(options);
  log.info(...args);
  expect(problems).toEqual([]);
  expect(lines).toHaveLength(1);
  return lines[0];
}

/** The NDJSON line that one call gives. */
export const ndjsonOf = (args, options = {}) =>
  textOf(args, { format: format.ndjson(), ...options });

/** The object that one call gives as NDJSON, without its timestamp and level. */
export function jsonOf(args, options = {}) {
  const { timestamp, level, ...rest } = JSON.parse(ndjsonOf(args, options));
  return rest;
}

/** Stops the clock for the tests of a file, at 2026-12-20 14:03:07.125 UTC. */
export function freezeTime(now = Date.UTC(2026, 11, 20, 14, 3, 7, 125)) {
  beforeEach(() => jest.spyOn(Date, 'now').mockReturnValue(now));
  afterEach(() => jest.restoreAllMocks());
  return now;
}
