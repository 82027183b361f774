import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as huelog from '../../src';
import { read, tempDir } from '../support/files';
import { thirdParty } from '../support/memory';
import { errorOf, resetAfterEach, save } from './support';

const { basicConfig, createLogger, dictConfig, fileConfig, flush, getLogger } = huelog;

resetAfterEach();

let folder;
beforeEach(() => {
  folder = process.env.LOG_DIR = tempDir();
  process.env.LOG_NAME = 'shop';
  process.env.LOG_EMPTY = '';
  process.env.LOG_HOME = '~/a';
  jest.spyOn(os, 'homedir').mockReturnValue(folder);
});
afterEach(() => jest.restoreAllMocks());

const use = (entry) => dictConfig({ handlers: { h: entry }, root: { handlers: ['h'] } });
const inDict = (filename) => use({ type: 'file', filename });

async function expectWritten(file) {
  getLogger().warn('paid');
  await flush();
  expect(read(folder, file)).toContain('paid');
}

test.each([
  ['~/a/app.log', 'a/app.log'],
  ['${LOG_DIR}/${LOG_NAME}.log', 'shop.log'],
  ['${LOG_DIR}/${LOG_UNSET:-a}/${LOG_EMPTY:-b}.log', 'a/b.log'],
  ['$LOG_DIR/app.log', 'app.log'],
  ['%LOG_DIR%/app.log', 'app.log'],
  ['${env:LOG_HOME}/app.log', 'a/app.log'],
  ['~/~a/$b/c$/50%/app.log~', '~a/$b/c$/50%/app.log~'],
])('%s is expanded', async (filename, file) => {
  inDict(filename);
  await expectWritten(file);
});

test.each([
  ['dirname', () => use({ type: 'file', dirname: '~', filename: 'app.log' })],
  ["Python's classes", () => use({ class: 'logging.FileHandler', filename: '~/app.log' })],
  ['basicConfig', () => basicConfig({ filename: '${LOG_DIR}/app.log' })],
  ['code', () => createLogger({ name: '', transports: [{ type: 'file', filename: '~/app.log' }] })],
  [
    'a file, and its own path',
    () => {
      const text = 'handlers:\n  h:\n    type: file\n    filename: ${LOG_DIR}/app.log\n';
      save('logging.yaml', `${text}root: { handlers: [h] }`, folder);
      fileConfig('~/logging.yaml');
    },
  ],
])('in %s too', async (_, configure) => {
  configure();
  await expectWritten('app.log');
});

test("a class of the program's gets its paths expanded", () => {
  const make = jest.fn(() => thirdParty().transport);
  use({ '()': make, filename: '%DATE%/${LOG_NAME}.log', dirname: '~/a', label: '~/a' });
  expect(make.mock.calls).toEqual([
    [{ filename: '%DATE%/shop.log', dirname: `${folder}/a`, label: '~/a' }],
  ]);
});

test.each([
  ['${LOG_UNSET}/app.log', /LOG_UNSET is not set\. Set it, or give a default/],
  ['${LOG_EMPTY}/app.log', /LOG_EMPTY is not set/],
  ['$LOG_UNSET/app.log', /LOG_UNSET is not set/],
  ['${process.env.LOG_DIR}/app.log', /write \$\{NAME\}/],
  ['~kim/app.log', /another user's home/],
  ['~/logs\new.log', /control character\. A backslash/],
  ['~/logs\temp/app.log', /control character/],
  ['~/\0', /control character/],
])('%j is refused, and makes no folder', (written, problem) => {
  const mail = { type: 'smtp', host: '127.0.0.1', port: 1, to: 'ops@example.com' };
  for (const [key, entry] of [
    ['filename', { type: 'file' }],
    ['dirname', { type: 'file', filename: 'app.log' }],
    ['spool', mail],
    ['filename', { '()': () => thirdParty().transport }],
  ]) {
    const error = errorOf(() => use({ ...entry, [key]: written }));
    expect([error.path, error.problem]).toEqual([
      `handlers.h.${key}`,
      expect.stringMatching(problem),
    ]);
  }
  expect(fs.readdirSync(folder)).toEqual([]);
  expect(fs.existsSync(path.dirname(written))).toBe(false);
});

test.each([
  ['a.json', String.raw`{"handlers": {"h": {"type": "file", "filename": "C:\temp\new.log"}}}`],
  ['a.yaml', String.raw`handlers: {h: {type: file, filename: "C:\Logs\Pay.log"}}`],
  [
    'a.ini',
    String.raw`[loggers]
keys=root
[handlers]
keys=h
[logger_root]
handlers=h
[handler_h]
class=FileHandler
args=('C:\logs\app.log',)`,
  ],
])("a Windows path's backslashes in %s are refused, with the line", (name, text) => {
  expect(errorOf(() => fileConfig(save(name, text))).message).toMatch(/a\.\w+:\d+: .*backslash/);
});
