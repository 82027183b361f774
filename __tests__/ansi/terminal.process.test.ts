import { transformSync } from 'esbuild';
import { colorizeOutput } from '../../src';
import { read } from '../support/files';
import { runScript, runScriptOnTerminal } from '../support/process';
import { screen } from '../support/screen';

const program = (body) => `
  const { colorizeOutput, printMarkup, wrapStream, Fore } = require('huelog');
  const tick = () => new Promise(setImmediate);
  const patched = () => Object.hasOwn(process.stdout, 'write');
  (async () => { ${body} })();`;

/** Each line on a real terminal, as `text:style` for each of its runs. */
async function shown(body, options = {}) {
  const { stdout } = await runScriptOnTerminal(program(body), options);
  const { runs } = await screen(stdout);
  return runs.map((line) => line.map((run) => run.join(':')).join('|'));
}

const bodies = [];
let sharedRun;

/** A test of code that leaves nothing behind. All of them run in one process, with a rule between. */
function testShown(name, body, expected) {
  const index = bodies.push(`{ ${body} }`) - 1;
  test(name, async () => {
    const lines = await (sharedRun ??= shown(bodies.join("console.log('----');")));
    expect(lines.join('\n').split('\n----:\n')[index].split('\n')).toEqual(expected);
  });
}

test('colorizeOutput patches nothing until its function runs', async () => {
  expect(await shown("colorizeOutput(() => {}); console.log('' + patched())")).toEqual(['false:']);
});

test('printMarkup and wrapStream colour a terminal and leave a pipe plain', async () => {
  const body = `printMarkup('<fg #ff8800>a</fg #ff8800>');
    wrapStream(process.stdout, { autoreset: true }).end(Fore.RED + 'b\\n');
    await tick();
    console.log('c');`;
  expect(await shown(body)).toEqual(['a:fg=208', 'b:fg=1', 'c:']);
  expect((await runScript(program(body))).stdout).toBe('a\nb\nc\n');
});

describe('colorizeOutput', () => {
  test('keeps the name, length, this and result of the function', () => {
    const add = colorizeOutput(function add(a, b) {
      return this.base + a + b;
    });
    expect([add.name, add.length, add.call({ base: 1 }, 2, 3)]).toEqual(['add', 2, 6]);
  });

  test('refuses bad options at once', () => {
    expect(() => colorizeOutput(() => {}, { stdout: 'gren' })).toThrow('stdout: no style named');
    expect(() => colorizeOutput({ stdot: 'green' })).toThrow('Did you mean "stdout"?');
    expect(() => colorizeOutput(undefined, {})).toThrow('takes a function');
  });

  testShown(
    'colours each stream while the function runs, then takes its patch away',
    `
      colorizeOutput(() => { console.log('n', 1, 'ok'); console.error('bad'); })();
      console.log('' + patched());`,
    ['n :fg=2|1:fg=3| ok:fg=2', 'bad:fg=1', 'false:'],
  );

  test('leaves a redirected stream plain', async () => {
    const body = `colorizeOutput(() => { console.log('out'); console.error('err'); })();`;
    const { stdout, cwd } = await runScriptOnTerminal(program(body), { redirect: '2>err.txt' });
    expect([stdout, read(cwd, 'err.txt')]).toEqual(['\x1b[32mout\x1b[0m\n', 'err\n']);
  });

  testShown(
    'colours nothing that concurrent or later code prints',
    `
      const job = async (name) => { await tick(); console.log(name); await tick(); console.log(name); };
      const late = colorizeOutput(() => { setImmediate(() => console.log('late')); });
      await Promise.all([
        colorizeOutput(job, { stdout: 'cyan' })('a'), job('b'), colorizeOutput(job)('c'), late(),
      ]);
      console.log('' + patched());`,
    ['a:fg=6', 'b:', 'c:fg=2', 'late:', 'a:fg=6', 'b:', 'c:fg=2', 'false:'],
  );

  testShown(
    'nests, and an inner call inherits the stream that it does not name',
    `
      const inner = colorizeOutput(() => { console.log('b'); console.error('c'); }, { stdout: 'blue' });
      colorizeOutput(() => { console.log('a'); inner(); console.log('d'); })();`,
    ['a:fg=2', 'b:fg=4', 'c:fg=1', 'd:fg=2'],
  );

  test('cleans up after a throw or a rejection, and hides neither', async () => {
    const body = `
      try { colorizeOutput(() => { throw new Error('thrown'); })(); }
      catch (error) { console.log(error.message + ' ' + patched()); }
      process.on('unhandledRejection', (error) => console.log(error.message + ' ' + patched()));
      colorizeOutput(async () => { await tick(); throw new Error('rejected'); })();`;
    expect(await shown(body)).toEqual(['thrown false:', 'rejected false:']);
  });

  testShown(
    'takes bytes, encodings, callbacks and split sequences',
    `
      await colorizeOutput(async () => {
        for (const byte of Buffer.from('é' + Fore.RED + 'ü' + Fore.RESET)) process.stdout.write(Uint8Array.of(byte));
        await new Promise((done) => process.stdout.write('210a', 'hex', done));
      })();`,
    ['é:fg=2|ü:fg=1|!:fg=2'],
  );

  testShown(
    "colours a generator's body, but not the loop that steps it",
    `
      const steps = colorizeOutput(async function* () { await tick(); console.log('in'); yield 'out'; });
      for await (const step of steps()) console.log(step);`,
    ['in:fg=2', 'out:'],
  );

  test("leaves someone else's later patch in place", async () => {
    const body = `
      colorizeOutput(() => {
        const write = process.stdout.write;
        process.stdout.write = (text) => write.call(process.stdout, '>' + text);
      })();
      console.log('a');
      colorizeOutput(() => console.log('b'))();`;
    expect(await shown(body)).toEqual(['>a:', '>b:fg=2']);
  });

  for (const legacy of [false, true]) {
    const source = `
      class Job {
        text = 'a';
        @colorizeOutput run() { console.log(this.text); }
        @colorizeOutput({ stdout: 'cyan' }) async wait() { await tick(); console.log('b'); }
        @colorizeOutput static make() { console.log('c'); }
      }
      new Job().run(); await new Job().wait(); Job.make();`;
    const { code } = transformSync(source, {
      loader: 'ts',
      target: 'es2022',
      tsconfigRaw: { compilerOptions: { experimentalDecorators: legacy } },
    });
    const name = `decorates methods, experimentalDecorators ${legacy}`;
    testShown(name, code, ['a:fg=2', 'b:fg=6', 'c:fg=2']);
  }
});
