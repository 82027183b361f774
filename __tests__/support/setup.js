// The real fast-check, seeded when a file first asks for it. Most files never load it.
jest.doMock('fast-check', () => {
  const fc = jest.requireActual('fast-check');
  fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 20261220) });
  return fc;
});

// The developer's own settings must not decide a test.
for (const name of Object.keys(process.env)) {
  if (/^(HUELOG_|OTEL_|CLICOLOR|FORCE_COLOR$|NO_COLOR$|NODE_DISABLE_COLORS$|COLORTERM$)/.test(name))
    delete process.env[name];
}
