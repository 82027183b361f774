/** Reads the lines that other loggers write for people: a head, a message, and then the fields. */
import { type Fields, define, freeKey } from '../../values/properties';
import { ANY } from './dialects';
import type { JsonEntry } from './json-entry';
import { readLevel } from './levels';
import { parseLogfmt } from './logfmt';
import { exactly, parseObject } from './parse-json';
import { readTime } from './time';

interface Body {
  message: string;
  data: Fields;
  name?: string;
}

interface Form {
  /** With the groups `label` and, if there is a time, `stamp`. */
  head: RegExp;
  body(text: string): Body;
  /** Matches a line of its stacks that is not indented. */
  stackLine?: RegExp;
}

/** Each try reads to the end of the line, so their number must be bounded. */
const MOST_TRIES = 8;
const CALLER = /^\S+\.go:\d+$/;
const ISO = String.raw`\d{4}-\d\d-\d\d[T ][\d:.]{8,18}(?:Z|[-+][\d:]{4,5})?`;

/** Where the object that ends `text` opens. It reads backwards, as the message may hold anything. */
function objectStart(text: string): number {
  let [depth, isInString] = [0, false];
  for (let at = text.endsWith('}') ? text.length - 1 : -1; at >= 0; at--) {
    if (text[at] === '"') {
      let slashes = 0;
      while (text[at - 1 - slashes] === '\\') slashes++;
      if (slashes % 2 === 0) isInString = !isInString;
    } else if (!isInString && text[at] === '}') depth++;
    else if (!isInString && text[at] === '{' && --depth === 0) return at;
  }
  return -1;
}

function endingInJson(text: string, separator: string): Body {
  const start = objectStart(text);
  const json = text.slice(start);
  const data = text[start - 1] === separator && json !== '{}' ? parseObject(json) : undefined;
  return data
    ? { message: text.slice(0, start - 1), data: exactly(data, json) }
    : { message: text, data: {} };
}

function endingInPairs(text: string): Body {
  let tries = 0;
  for (const { index } of text.matchAll(/(?<= |^)[^\s="']+=/g)) {
    // None of these loggers writes a key alone, so such a word is part of the message.
    const data = parseLogfmt(text.slice(index), { needsValues: true });
    if (data) return { message: text.slice(0, index).trim(), data };
    if (++tries === MOST_TRIES) break;
  }
  return { message: text.trim(), data: {} };
}

/** zap's columns are the logger and the caller, either of which may be missing, and the message. */
function zapBody(text: string): Body {
  const { message, data } = endingInJson(text, '\t');
  const columns = message.split('\t');
  const name = columns.length > 1 && !CALLER.test(columns[0]) ? columns.shift() : undefined;
  if (columns.length === 1 || !CALLER.test(columns[0])) {
    return { name, message: columns.join('\t'), data };
  }
  const caller = { [freeKey(data, 'caller')]: columns.shift() };
  return { name, message: columns.join('\t'), data: { ...caller, ...data } };
}

const FORMS: Record<string, Form> = {
  // Only in lower case: `Error: …` begins the report of a crash.
  "winston's simple()": {
    head: /^(?<label>error|warn|info|http|verbose|debug|silly|emerg|alert|crit|warning|notice|critical|email|query|profile|fatal|trace): +/,
    body(text) {
      // Without a message, the head has taken the space before the fields.
      const { message, data } = endingInJson(` ${text}`, ' ');
      const { logger, ...others } = data;
      return typeof logger === 'string'
        ? { message: message.slice(1), name: logger, data: others }
        : { message: message.slice(1), data };
    },
  },
  "zap's console encoder": {
    head: new RegExp(
      String.raw`^(?<stamp>${ISO}|\d\.\d{1,20}e\+09)\t(?<label>debug|info|warn|error|d?panic|fatal)\t`,
      'i',
    ),
    body: zapBody,
    stackLine: /^(?=[\w/~%-]+\.\S)[\w./~%()*[\]-]+$/,
  },
  'logrus on a terminal': {
    head: /^(?<label>TRAC|DEBU|INFO|WARN|ERRO|FATA|PANI|TRACE|DEBUG|WARNING|ERROR|FATAL|PANIC) {0,3}\[(?<stamp>\d[\d:.TZ+ -]{3,40})\]/,
    body: endingInPairs,
  },
  "slog's default logger": {
    head: /^(?<stamp>\d{4}\/\d\d\/\d\d [\d:.]{8,15}) (?<label>(?:DEBUG|INFO|WARN|ERROR)(?:[-+]\d+)?) /,
    body: endingInPairs,
  },
  "zerolog's ConsoleWriter": {
    head: new RegExp(
      String.raw`^(?<stamp>${ISO}|\d\d?:\d\d[AP]M) (?<label>TRC|DBG|INF|WRN|ERR|FTL|PNC) `,
    ),
    body: endingInPairs,
  },
  "structlog's ConsoleRenderer": {
    head: new RegExp(String.raw`^(?<stamp>${ISO}) \[(?=[a-z ]{9}\])(?<label>[a-z]+) *\] `),
    body: endingInPairs,
  },
};
const ALL_FORMS = Object.values(FORMS);

export interface ConsoleEntry extends JsonEntry {
  stackLine?: RegExp;
}

export const isConsoleLine = (line: string): boolean =>
  ALL_FORMS.some(({ head }) => head.test(line));

/** The record that `line` is, if it is one. The line must be free of colours. */
export function readConsoleLine(line: string): ConsoleEntry | undefined {
  for (const { head, body, stackLine } of ALL_FORMS) {
    const match = head.exec(line);
    const level = readLevel(match?.groups?.label);
    if (!match?.groups || !level) continue;
    const { message, data, name = '' } = body(line.slice(match[0].length));
    const stamp = match.groups.stamp as string | undefined;
    // Without a stamp in the head, it is winston's line, which has its time among the fields.
    const written = stamp?.includes('e+') ? Number(stamp) : stamp?.replaceAll('/', '-');
    const time = readTime(written ?? data.timestamp);
    if (stamp && Number.isNaN(time)) define(data, freeKey(data, 'time'), stamp);
    const taken = stamp || Number.isNaN(time) ? [] : ['timestamp'];
    return { time, level, name, message, data, dialect: ANY, taken, stackLine };
  }
  return undefined;
}
