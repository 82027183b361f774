import { filesOf, sameOutcome } from './both';

describe('a crash is logged, and ends the program, as in winston', () => {
  const SETUP = `
    const { Console, File } = winston.transports;
    const format = winston.format.printf((info) => [info.level, info.message.split('\\n')[0], Object.keys(info), info.error?.message].join(' '));`;

  test.concurrent.each(
    [
      [
        'handleExceptions on one transport',
        `winston.createLogger({ format, transports: [new Console({ handleExceptions: true }), new File({ filename: 'other.log' })] }); throw new Error('boom');`,
        1,
      ],
      [
        'a silent logger',
        `console.log('up'); winston.createLogger({ format, silent: true, exitOnError: false, transports: [new Console({ handleExceptions: true })] }); throw new Error('boom');`,
        0,
      ],
      [
        'a silent transport',
        `console.log('up'); winston.createLogger({ format, exitOnError: false, transports: [new Console({ handleExceptions: true, silent: true })] }); throw new Error('boom');`,
        0,
      ],
      [
        'exceptionHandlers',
        `winston.createLogger({ format, transports: [new Console()], exceptionHandlers: [new File({ filename: 'crash.log' })] }).info('before'); throw new Error('boom');`,
        1,
      ],
      [
        'rejectionHandlers',
        `winston.createLogger({ format, transports: [new Console()], rejectionHandlers: [new File({ filename: 'crash.log' })] }); Promise.reject(new Error('boom'));`,
        1,
      ],
      [
        'exitOnError: false',
        `winston.createLogger({ format, exitOnError: false, transports: [new Console({ handleExceptions: true, handleRejections: true })] }); setImmediate(() => Promise.reject(new Error('no'))); throw 'text';`,
        0,
      ],
      [
        'exitOnError as a function',
        `winston.createLogger({ format, exitOnError: (error) => error.message !== 'mild', exceptionHandlers: new Console() }); throw new Error('mild');`,
        0,
      ],
      [
        'the default logger, told twice',
        `winston.configure({ format }); winston.exitOnError = false; const one = new Console(); winston.exceptions.handle(one); winston.exceptions.handle([one]); throw new Error('boom');`,
        0,
      ],
      [
        'unhandle and close',
        `const make = () => winston.createLogger({ exceptionHandlers: [new Console()] }); make().close(); const log = make(); console.log(process.listenerCount('uncaughtException')); log.exceptions.unhandle(); console.log(process.listenerCount('uncaughtException'));`,
        0,
      ],
    ].map(([name, source, code]) => ({ name, source, code })),
  )('$name', async ({ source, code }) => {
    const mine = await sameOutcome(`${SETUP}${source}`);
    expect(mine.code).toBe(code);
    expect(mine.stdout + Object.values(filesOf(mine)).join('')).not.toBe('');
  });
});
