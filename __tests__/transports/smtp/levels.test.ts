import plainWinston from 'winston';
import { createLogger, transports } from '../../../src';
import winston from '../../../src/winston';
import { address, closing, serve, subjects } from './setup';

describe.each([
  ['huelog', createLogger],
  ['huelog/winston', winston.createLogger],
  ['winston', plainWinston.createLogger],
])('in %s', (_, create) => {
  test.each([
    ['outage problem info', undefined, ['outage']],
    ['audit info', undefined, ['audit']],
    ['a b c d e f', undefined, ['a', 'b']],
    ['outage error warn', undefined, ['outage', 'error']],
    ['outage problem info', 'error', ['outage']],
    ['outage problem info', 'problem', ['outage', 'problem']],
  ])('of the levels %s, with level %s, mails %j', async (text, level, expected) => {
    const [server, names] = [await serve(), text.split(' ')];
    const levels = Object.fromEntries(names.map((name, rank) => [name, rank]));
    const options = { ...address(server), level, subject: '%(message)s', digestWindow: 0 };
    const smtp = new transports.Smtp(options);
    const log = closing(create({ levels, level: names.at(-1), transports: [smtp] }));
    for (const name of names) log.log(name, name);
    await new Promise((resolve) => smtp.close(resolve));
    expect(subjects(server)).toEqual(expected);
  });
});
