import { EventEmitter, once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import * as huelog from '../../src';
import { MESSAGE, ours, outputOf, real, same, tick } from './both';

describe('streams and transports give the same bytes', () => {
  const programs = {
    async 'end(), and the events that follow'({ logger, note }) {
      const log = logger();
      log.transports[0].on('finish', () => note('transport'));
      log.on('finish', () => note('finish'));
      log.info('a').end({ level: 'warn', message: 'last' });
      await once(log, 'finish');
    },
    async 'the end of a pipeline'({ logger }) {
      const entries = ['info', 'debug', 'warn'].map((level) => ({ level, message: 'piped' }));
      await pipeline(Readable.from(entries), logger());
    },
    async 'data events and pipe'({ logger, note }) {
      const [log, through] = [logger({ transports: [] }), new PassThrough({ objectMode: true })];
      log.pipe(through);
      const seen = [];
      log.on('data', (info) => seen.push({ ...info }));
      log.info('a', { b: 1 }).end();
      note((await through.toArray()).map((info) => info[MESSAGE]));
      note(seen);
    },
    async 'one logger piped into another'({ logger, format }) {
      const first = logger({ transports: [], format: format.colorize() });
      first.pipe(logger({ format: format.simple() }));
      first.warn('through');
    },
    'pipe and unpipe of a transport'({ logger, sink, note }) {
      const [log, extra] = [logger(), sink({ tag: 'extra ' })];
      note(log.pipe(extra) === extra);
      log.info('two').unpipe(extra).info('one');
    },
    async 'the logged event'({ logger, note }) {
      const log = logger();
      const logged = once(log.transports[0], 'logged');
      log.info('a', { b: 1 });
      note({ ...(await logged)[0] });
    },
    'eol, and a stream in object mode'({ logger, sink, note }) {
      const stream = new PassThrough({ objectMode: true });
      logger({ transports: [sink({ eol: ';' }), sink({ stream })] }).info('a', { b: 1 });
      note({ ...stream.read() });
    },
    async 'log, logv and close as options of a built-in transport'({ logger, sink, note }) {
      const transport = sink({
        log: (info, next) => (note(`log ${info.message}`), setImmediate(next)),
        logv: (writes, next) => (note(writes.map(({ chunk }) => chunk.message)), next()),
        close: () => note('close'),
      });
      const log = logger({ transports: [transport] });
      log.info('a').info('b').info('c');
      await tick();
      await tick();
      log.close();
    },
    'a subclass of a built-in transport, with names of its own'({ winston, logger, note }) {
      class Picky extends winston.transports.Stream {
        color = 'blue';
        outlet = 7;
        filter = (info) => info.keep;
        log(info, next) {
          return this.filter(info) ? super.log(info, next) : next();
        }
      }
      const stream = new PassThrough();
      logger({ transports: [new Picky({ stream, mine: 1 })] })
        .info('a')
        .info('b', { keep: true });
      note(String(stream.read()));
    },
    async "a transport's errors and warnings"({ winston, logger, note }) {
      const transport = new winston.Transport({ log: (_, next) => next(new Error('full')) });
      const heard = [];
      const log = logger({ transports: [transport] });
      transport.on('error', ({ message }) => heard.push(`transport ${message}`));
      for (const event of ['error', 'warn'])
        log.on(event, ({ message }, source) =>
          heard.push(`${event} ${message} ${source === transport}`),
        );
      transport.emit('warn', new Error('slow'));
      log.info('a');
      await tick();
      note(heard.sort());
    },
    'a transport knows its logger'({ winston, logger, note }) {
      const transport = new winston.Transport({ log: (_, next) => next() });
      const log = logger({ transports: [transport] });
      note([transport.parent === log, transport.levels, log.remove(transport) && transport.parent]);
    },
    'a legacy transport'({ logger, note }) {
      const complaint = jest.spyOn(console, 'error').mockImplementation(note);
      const legacy = Object.assign(new EventEmitter(), {
        name: 'old',
        level: 'warn',
        log: (level, message, meta, done) => (note([level, message, meta.id]), done()),
        close: () => note('close'),
      });
      const log = logger().add(legacy);
      complaint.mockRestore();
      log.info('low').warn('high', { id: 7 });
      log.remove(legacy).warn('after');
    },
  };

  test.each(Object.keys(programs))('%s', async (name) => {
    await same(programs[name]);
  });
});

test('finish waits for a slow transport, which in winston it does not', async () => {
  const program = async ({ winston, logger, note }) => {
    const write = (info, next) => setImmediate(() => (note(info.message), next()));
    const log = logger({ transports: [new winston.Transport({ log: write })] });
    await once(log.info('a').info('b').info('c').end(), 'finish');
    note('finish');
  };
  expect(await outputOf(real, program)).toEqual(['a', 'finish', 'b', 'c']);
  expect(await outputOf(ours, program)).toEqual(['a', 'b', 'c', 'finish']);
});

test("a legacy transport's error reaches the logger", () => {
  const complaint = jest.spyOn(console, 'error').mockImplementation(() => {});
  const legacy = Object.assign(new EventEmitter(), {
    log: (_level, _message, _meta, done) => done(),
  });
  const heard = [];
  ours.createLogger({ transports: [legacy] }).on('error', ({ message }) => heard.push(message));
  complaint.mockRestore();
  legacy.emit('error', new Error('broken'));
  expect(heard).toEqual(['broken']);
});

test("huelog's logger ends a pipeline too, though its `writable` is a method", async () => {
  const lines = await outputOf(huelog, ({ logger, format }) =>
    pipeline(
      Readable.from([{ level: 'email', message: 'piped' }]),
      logger({ format: format.simple() }),
    ),
  );
  expect(lines).toEqual(['email: piped']);
});
