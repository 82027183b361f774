import { setImmediate } from 'node:timers/promises';
import { Transport, createLogger, format } from '../../src';
import { memory, memoryLogger, thirdParty } from '../support/memory';

const vandal = format((info) => {
  info.user.name = 'changed';
  info.list.push(2);
  return info;
});
const fields = () => ({ user: { name: 'kim' }, list: [1] });

test.each([0, 1, 2])(
  "what one transport's format does is invisible to the caller and the others, with it at place %d",
  (place) => {
    const [text, json] = [memory({ format: format.template('%(meta)s') }), thirdParty()];
    const transports = [text.transport, json.transport].toSpliced(
      place,
      0,
      memory({ format: vandal() }).transport,
    );
    const given = fields();
    createLogger({ format: format.json(), transports }).info('m', given);
    expect(given).toEqual(fields());
    expect(text.lines).toEqual(['user={ name: "kim" } list=[ 1 ]']);
    expect(json.infos[0]).toMatchObject(fields());
  },
);

test('a slow transport sees values as they were at the call', async () => {
  const seen = [];
  const slow = new Transport({
    log: (info, next) => void setImmediate().then(() => (seen.push(info.user.name), next())),
  });
  const log = createLogger({ transports: [slow] });
  const given = fields();
  log.info('a', given).info('b', given);
  given.user.name = 'later';
  expect(await log.flush()).toEqual({ ok: true, unfinished: [] });
  expect(seen).toEqual(['kim', 'kim']);
});

const boom = () => {
  throw new Error('boom');
};

test.each([
  ['format throws', () => memory({ format: format(boom)() }).transport],
  ['log throws', () => new Transport({ log: boom })],
  ['log rejects', () => new Transport({ log: async () => boom() })],
  [
    'log calls back with an error',
    () => new Transport({ log: (_info, next) => next(new Error('boom')) }),
  ],
  ['stream throws', () => ({ type: 'stream', stream: { write: boom } })],
])(
  'a transport whose %s is reported for each record, and the others carry on',
  async (_, broken) => {
    const { lines, transport } = memory();
    const { log, problems } = memoryLogger({ transports: [broken(), transport] });
    log.child('a').info('1').info('2');
    expect((await log.flush()).unfinished).toEqual([expect.objectContaining({ dropped: 2 })]);
    expect(lines).toEqual(['1', '2']);
    expect(problems.map(({ message }) => message)).toEqual(['boom', 'boom']);
  },
);

test('a third-party transport beside a built-in layout gets the plain line and the filled message', () => {
  const { infos, transport } = thirdParty();
  memoryLogger({ markup: true, transports: [transport] })
    .log.child('db')
    .info('<b>%d</b> rows', 3, { a: 1 });
  expect(infos[0]).toMatchObject({
    level: 'info',
    logger: 'db',
    message: '3 rows',
    a: 1,
    [Symbol.for('message')]: '3 rows a=1',
  });
});
