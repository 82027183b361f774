import { EXPORTED } from './support/exported';
import { runScript } from './support/process';

test.each(EXPORTED)(
  '$entryPoint gives its names, and the same objects, to require and to both kinds of import',
  async ({ entryPoint, values }) => {
    const { stdout } = await runScript(
      `import { createRequire } from 'node:module';
      import byDefault, * as named from '${entryPoint}';
      const required = createRequire(import.meta.url)('${entryPoint}');
      const names = Object.keys(required);
      console.log(names.filter((name) => named[name] === required[name] && byDefault[name] === required[name]).join(' '));`,
      { extension: 'mjs' },
    );
    expect(stdout.trim().split(' ').sort()).toEqual(values);
  },
);

test('huelog/winston/register exports no names', async () => {
  const { stdout } = await runScript("console.log(require('huelog/winston/register'))");
  expect(stdout).toBe('{}\n');
});

test('the transports keep their class names in the build, as programs go by them', async () => {
  const { stdout } = await runScript(`for (const entryPoint of ['huelog', 'huelog/winston']) {
    console.log(Object.values(require(entryPoint).transports).map(({ name }) => name).sort().join(' '));
  }`);
  expect(stdout).toBe('Console File Http Smtp Stream Syslog\n'.repeat(2));
});
