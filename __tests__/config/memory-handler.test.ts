import { dictConfig, fileConfig, getLogger, registerTransport } from '../../src';
import { describeConfigFile } from '../../src/config/describe';
import { thirdParty } from '../support/memory';
import { errorOf, handlerOn, resetAfterEach, save, sink } from './support';

resetAfterEach();

const held = (target, options = {}) => ({
  class: 'logging.handlers.MemoryHandler',
  capacity: 100,
  target,
  ...options,
});
const queue = (handlers, options = {}) => ({ class: 'QueueHandler', handlers, ...options });

/** What `out` gets of three records each from the loggers `a` and `b`. */
function linesWith(handlers, listed, outOptions = {}) {
  const out = sink();
  dictConfig({
    filters: { a: { name: 'a' } },
    handlers: { ...handlers, out: handlerOn(out, { format: '%(message)s', ...outOptions }) },
    root: { level: 'debug', handlers: listed },
  });
  for (const name of 'ab') getLogger(name).debug(`${name}1`).info(`${name}2`).error(`${name}4`);
  return out.lines.join(' ');
}

test.each([
  ['holds nothing back', { flushLevel: 'CRITICAL', flushOnClose: false }, {}, 'a1 a2 a4 b1 b2 b4'],
  ['obeys its level', { level: 'INFO' }, {}, 'a2 a4 b2 b4'],
  ['obeys its filters', { filters: ['a'] }, {}, 'a1 a2 a4'],
  ["obeys its target's filters", {}, { filters: ['a'] }, 'a1 a2 a4'],
  ["passes over its target's level", { level: 'INFO' }, { level: 'ERROR' }, 'a2 a4 b2 b4'],
  [
    'passes over its formatter',
    { level: 'ERROR', format: '!%(message)s' },
    { type: undefined, class: 'StreamHandler', format: undefined },
    'a4 b4',
  ],
])('it %s', (_what, own, targets, lines) => {
  expect(linesWith({ held: held('out', own) }, ['held'], targets)).toBe(lines);
});

test('a target that is also listed keeps its level there', () => {
  const handlers = { held: held('cfg://handlers.out', { level: 'INFO' }) };
  expect(linesWith(handlers, ['held', 'out'], { level: 'ERROR' })).toBe('a2 a4 a4 b2 b4 b4');
});

test.each([
  [
    { first: held('next', { level: 'INFO' }), next: held('out', { level: 50, filters: ['a'] }) },
    'a2 a4',
  ],
  [{ first: held('next'), next: queue(['out'], { respect_handler_level: true }) }, 'a4 b4'],
  [
    { first: queue(['next'], { respect_handler_level: true }), next: held('out', { level: 20 }) },
    'a2 a4 b2 b4',
  ],
])('in a chain, each link is asked as in Python (%#)', (handlers, lines) => {
  expect(linesWith(handlers, ['first'], { level: 'ERROR' })).toBe(lines);
});

test('an incremental config changes its level', () => {
  const out = sink();
  dictConfig({
    handlers: { held: held('out'), out: handlerOn(out) },
    root: { handlers: ['held'] },
  });
  dictConfig({ incremental: true, handlers: { held: { level: 'ERROR' } } });
  getLogger('shop').info('i').error('e');
  expect(out.lines).toEqual(['ERROR shop e']);
});

test("its target may be the program's transport, even one that is registered as memory", () => {
  const [given, named] = [thirdParty(), thirdParty()];
  registerTransport('memory', () => named.transport);
  dictConfig({
    handlers: { one: held(given.transport), two: held('own'), own: { class: 'memory' } },
    root: { handlers: ['one', 'two'] },
  });
  getLogger('shop').info('hi');
  expect([...given.infos, ...named.infos].map(({ message }) => message)).toEqual(['hi', 'hi']);
});

const ini = (keys) => `[loggers]\nkeys=root\n[handlers]\nkeys=held,out\n[logger_root]\nhandlers=held
[handler_out]\nclass=StreamHandler\n[handler_held]\nclass=handlers.MemoryHandler\n${keys}`;

test.each([
  ['a.ini', ini('args=(10, ERROR)\ntarget=out')],
  ['a.ini', ini('target=out\nargs=(10, logging.ERROR, None, False)')],
  ['a.ini', ini("target=out\nkwargs={'capacity': 10, 'flushOnClose': False}")],
  [
    'a.yaml',
    `handlers:
  held: { (): logging.handlers.MemoryHandler, flush_level: ext://logging.ERROR, target: out }
  out: { class: logging.StreamHandler }
root: { handlers: [held] }`,
  ],
])('%s can have one (%#)', (name, text) => {
  const out = sink();
  jest.spyOn(process, 'stderr', 'get').mockReturnValue(out);
  const file = save(name, text);
  fileConfig(file);
  getLogger('shop').info('hi');
  expect(out.lines).toEqual(['hi']);
  expect(describeConfigFile(file)[0].handlers).toEqual(['held: memory out']);
});

test.each([
  [{ h: held(null) }, 'handlers.h.target: is missing. Add it, as in target: "file".'],
  [{ h: held('otu') }, 'handlers.h.target: no handler named "otu". Did you mean "out"?'],
  [{ h: held(['out']) }, 'handlers.h.target: must be the name of a handler.'],
  [{ h: held({ type: 'console' }) }, 'handlers.h.target: must be a name.'],
  [{ h: held('out', { capacity: 'many' }) }, 'handlers.h.capacity: must be a whole number'],
  [{ h: held('out', { flushLevel: 'EROR' }) }, 'handlers.h.flushLevel: no level named "EROR".'],
  [{ h: held('out', { formatter: 'none' }) }, 'handlers.h.formatter: no formatter named "none".'],
  [{ h: held('h') }, 'handlers.h.target: leads in a circle: h -> h.'],
  [
    { h: held('a'), a: held('q'), q: queue(['out', 'a']) },
    'handlers.q.handlers[1]: leads in a circle: a -> q -> a.',
  ],
])('%j is refused', (handlers, message) => {
  const config = { handlers: { ...handlers, out: { type: 'console' } } };
  expect(errorOf(() => dictConfig(config)).message).toContain(message);
});
