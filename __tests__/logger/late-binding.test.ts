import { mock } from 'node:test';
import { Logger, addLevel, format } from '../../src';
import { memoryLogger } from '../support/memory';

const _ = require('lodash');

function named(calls) {
  const { log, lines } = memoryLogger({
    level: 'info',
    format: format.template('%(name)s %(message)s'),
  });
  const db = log.child('db');
  for (let count = 0; count < calls; count++) db.log('info', 'earlier');
  lines.length = 0;
  return { db, lines, log };
}

describe.each([
  ['new', 0],
  ['busy', 1000],
])('a %s named logger', (state, calls) => {
  test('has methods that keep their logger, and stay the same', () => {
    const { db, lines } = named(calls);
    const { info, isDebugEnabled, log } = db;
    info('a');
    log('warn', 'b');
    for (let count = 0; count < 1000; count++) db.log('debug', 'later');
    _.clone(db).fatal('c');
    db.child({ id: 1 }).error('d');
    expect(lines).toEqual(['db a', 'db b', 'db c', 'db d']);
    expect([isDebugEnabled(), db.info === info, db instanceof Logger]).toEqual([false, true, true]);
  });

  test('has the keys of any other logger', () => {
    const { db, log } = named(calls);
    expect(_.keysIn(db).sort()).toEqual(_.keysIn(log).sort());
    expect(['verbose', 'isHttpEnabled', 'time', 'emerg'].map((key) => key in db)).toEqual([
      true,
      true,
      true,
      false,
    ]);
  });

  test('can be mocked, and frozen', () => {
    const { db, lines } = named(calls);
    const [ours, theirs] = [jest.spyOn(db, 'warn'), mock.method(db, 'error').mock];
    db.warn('a');
    db.error.call(undefined, 'b');
    expect([ours.mock.calls.length, theirs.callCount()]).toEqual([1, 1]);
    jest.restoreAllMocks();
    mock.reset();
    const { error } = db;
    error('c');
    Object.freeze(db).critical('d');
    expect(lines).toEqual(['db a', 'db b', 'db c', 'db d']);
  });

  test('gains a level that is added later', () => {
    const { db, lines } = named(calls);
    addLevel(`${state}ly`, 25);
    db[`${state}ly`]('a');
    expect(lines).toEqual(['db a']);
  });
});
