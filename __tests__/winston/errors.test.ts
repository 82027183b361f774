import vm from 'node:vm';
import { kitFor, ours, outputOf, real } from './both';

const { format } = ours;
const parsed = async (program, winston = ours) =>
  (await outputOf(winston, program)).map((line) => JSON.parse(line));

function failure(Class = Error) {
  const cause = Object.assign(new Class('refused'), { stack: 'Error: refused @socket' });
  return Object.assign(new Class('db gone', { cause }), { stack: 'Error: db gone @pool' });
}

describe('errors', () => {
  test('winston loses what huelog keeps', async () => {
    const program = ({ logger }) =>
      logger().error(failure()).error('x', { err: failure() }).error('x', failure());
    const [alone, nested, meta] = await parsed(program, real);
    expect([alone, nested.err, meta.cause]).toEqual([{ level: 'error' }, {}, {}]);

    const cause = { type: 'Error', message: 'refused', stack: 'Error: refused @socket' };
    const whole = { message: 'db gone', stack: 'Error: db gone @pool', cause };
    expect(await parsed(program)).toEqual([
      { level: 'error', ...whole },
      { level: 'error', message: 'x', err: { type: 'Error', ...whole } },
      { level: 'error', ...whole, message: 'x db gone' },
    ]);
  });

  class Holder {
    constructor(public error) {}
  }
  const places = {
    alone: (log, error) => log.error(error),
    'with fields': (log, error) => log.error(error, { id: 1 }),
    'as metadata': (log, error) => log.error('x', error),
    'after metadata': (log, error) => log.error('x', { id: 1 }, error),
    'after a placeholder': (log, error) => log.error('x %d', 1, error),
    'deep in metadata': (log, error) => log.error('x', { a: [{ error }] }),
    'in metadata that is an instance': (log, error) => log.error('x', new Holder(error)),
    'in an entry': (log, error) => log.log({ level: 'error', message: 'x', error }),
    "as an entry's message": (log, error) => log.log({ level: 'error', message: error }),
    'as the entry': (log, error) => log.log('error', error),
    'on a child': (log, error) => log.child({ id: 1 }).error(error),
    "in a child's fields": (log, error) => log.child({ error }).error('x'),
    'in defaultMeta': (log, error) => Object.assign(log, { defaultMeta: { error } }).error('x'),
    'in a timer': (log, error) => log.startTimer().done(error),
    'in an AggregateError': (log, error) => log.error(new AggregateError([error], 'all')),
    'in an AggregateError as metadata': (log, error) => log.error('x', new AggregateError([error])),
  };
  const formats = [format.json, format.simple, format.logstash, format.prettyPrint, format.ndjson];

  test.each(Object.keys(places))(
    'message, stack and cause are kept %s, wherever the format stands',
    (place) => {
      for (const make of formats) {
        for (const Class of [Error, vm.runInNewContext('Error')]) {
          const { lines, logger, sink } = kitFor(ours);
          const chain = () => format.combine(format.errors({ stack: true, cause: true }), make());
          const loggers = [
            logger({ format: make() }),
            logger({ format: chain() }),
            logger({ transports: [sink({ format: make() }), sink({ format: chain() })] }),
          ];
          for (const log of loggers) places[place](log, failure(Class));
          expect(lines).toHaveLength(4);
          for (const line of lines) {
            expect(line).toContain('Error: db gone @pool');
            expect(line).toContain('Error: refused @socket');
          }
        }
      }
    },
  );

  test('a format gets a copy that is still of its class', () => {
    class Refusal extends Error {}
    const [error, seen] = [new Refusal('no'), []];
    const look = format(
      (info) => (
        seen.push([info, info.err, info.message].find((one) => one instanceof Error)),
        info
      ),
    );
    kitFor(ours)
      .logger({ format: look() })
      .error(error)
      .error(error, { id: 1 })
      .error('x', { err: error });
    expect(seen.map((one) => [one instanceof Refusal, one === error])).toEqual(
      Array(3).fill([true, false]),
    );
  });

  test("what an object's toJSON hides stays hidden", async () => {
    class Login {
      message = 'in';
      password = 'secret';
      toJSON = undefined;
    }
    class Request extends Error {
      token = 'secret';
      toJSON() {
        return { status: 502 };
      }
    }
    const login = Object.assign(new Login(), { toJSON: () => ({ user: 7 }) });
    const request = Object.assign(new Request('down'), { stack: 'here' });
    expect(await parsed(({ logger }) => logger().info(login).error(request))).toEqual([
      { level: 'info', user: 7 },
      { level: 'error', status: 502 },
    ]);
  });
});
