import { ConfigError } from '../../validation/config-error';
import { quote } from '../../validation/suggest';
import type { Spec } from './spec';

/** Python's three ways to mark a field. */
type TemplateStyle = '%' | '{' | '$';

export interface FieldToken {
  field: string;
  spec?: Spec;
}

/** Literal text, or a field. */
export type Token = string | FieldToken;

const MOST_COLUMNS = 1000;
const MOST_DECIMALS = 60;

const COLOR_NAMES = 'BLACK|RED|GREEN|YELLOW|BLUE|MAGENTA|CYAN|WHITE';
const PERCENT = new RegExp(
  String.raw`%%|%\(([^()%]+)\)([-+ #0]*)([1-9]\d*)?(?:\.(\d*))?[hlL]?([diouxXeEfFgGcrsa])` +
    String.raw`|\$(RESET|BOLD|COLOR|(?:BG[-_]?)?(?:${COLOR_NAMES}))`,
  'y',
);
const BRACE = /\{\{|\}\}|\{([^{}!:\s]+)(?:!([rsa]))?(?::([^{}]*))?\}/y;
const BRACE_SPEC =
  /^(?:(.)?([<>=^]))?([-+ ])?(#)?(0)?(\d+)?([,_])?(?:\.(\d+))?([bcdeEfFgGnosxX%])?$/su;
const DOLLAR = /\$\$|\$(?:([A-Za-z_]\w*)|\{([A-Za-z_][\w.-]*)\})/y;

function checked(spec: Spec, text: string): Spec | undefined {
  const isText = spec.type === 's' || spec.type === 'r';
  if (
    spec.width > MOST_COLUMNS ||
    (!isText && (spec.precision ?? 0) > MOST_DECIMALS && spec.type !== '')
  ) {
    throw new ConfigError(
      '',
      `${quote(text)} is too wide. The most is ${MOST_COLUMNS} columns and ${MOST_DECIMALS} decimals.`,
      text,
    );
  }
  const changesNothing =
    spec.width === 0 && spec.precision === undefined && spec.sign === '' && spec.grouping === '';
  return changesNothing && (spec.type === 's' || spec.type === '') ? undefined : spec;
}

function percentToken([
  text,
  field,
  flags,
  width,
  precision,
  type,
  constant,
]: RegExpExecArray): Token {
  if (constant === 'COLOR') return { field: 'log_color' };
  if (constant) return { field: constant.toLowerCase().replace(/^bg[-_]?/, 'bg_') };
  if (!field) return '%';
  const isText = 'srac'.includes(type);
  const zero = flags.includes('0') && !flags.includes('-') && !isText;
  const spec: Spec = {
    fill: zero ? '0' : ' ',
    align: flags.includes('-') ? '<' : zero ? '=' : '>',
    sign: flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '',
    alternate: flags.includes('#'),
    width: Number(width ?? 0),
    grouping: '',
    precision: precision === undefined ? undefined : Number(precision),
    type: type.replace(/[iu]/, 'd').replace('a', 'r'),
  };
  return { field, spec: checked(spec, text) };
}

function braceToken([text, field, conversion, format = '']: RegExpExecArray): Token {
  if (!field) return text[0];
  const match = BRACE_SPEC.exec(format);
  if (!match)
    throw new ConfigError(
      '',
      `${quote(text)} has a bad format. Write it like {name:<8} or {total:,.2f}.`,
      text,
    );
  const [, fill, align, sign = '', alternate, zero, width, grouping = '', precision, type = ''] =
    match;
  const spec: Spec = {
    fill: fill ?? zero ?? ' ',
    align: (align ?? (zero ? '0' : '')) as Spec['align'],
    sign: sign.replace('-', ''),
    alternate: alternate !== undefined,
    width: Number(width ?? 0),
    grouping,
    precision: precision === undefined ? undefined : Number(precision),
    type: conversion?.replace('a', 'r') ?? type.replace('n', ''),
  };
  return { field, spec: checked(spec, text) };
}

function dollarToken([, bare, braced]: RegExpExecArray): Token {
  return (bare ?? braced) ? { field: bare ?? braced } : '$';
}

const SYNTAXES = {
  '%': {
    marks: /[%$]/g,
    pattern: PERCENT,
    token: percentToken,
    advice: 'Write %(name)s for a field, and %% for a percent sign.',
  },
  '{': {
    marks: /[{}]/g,
    pattern: BRACE,
    token: braceToken,
    advice: 'Write {name} for a field, and {{ or }} for a brace.',
  },
  $: {
    marks: /\$/g,
    pattern: DOLLAR,
    token: dollarToken,
    advice: 'Write ${name} for a field, and $$ for a dollar sign.',
  },
};

/** The style that a template seems to be in. */
export function guessStyle(template: string): TemplateStyle {
  if (template.includes('%(')) return '%';
  if (template.includes('${')) return '$';
  return /\{\w/.test(template) ? '{' : /\$[a-z]/.test(template) ? '$' : '%';
}

export function parseTemplate(template: string, style: TemplateStyle): Token[] {
  const { marks, pattern, token, advice } = SYNTAXES[style];
  const tokens: Token[] = [];
  let literal = '';
  let from = 0;
  for (const { index, 0: mark } of template.matchAll(marks)) {
    if (index < from) continue;
    pattern.lastIndex = index;
    const match = pattern.exec(template);
    // In a % template, a dollar sign is special only before a colour's name.
    if (!match && mark === '$' && style === '%') continue;
    if (!match) {
      const text = template.slice(index, index + 24);
      throw new ConfigError(
        '',
        `cannot read ${quote(text)} at column ${index + 1}. ${advice}`,
        text,
      );
    }
    const next = token(match);
    literal += template.slice(from, index);
    from = index + match[0].length;
    if (typeof next === 'string') {
      literal += next;
    } else {
      tokens.push(literal, next);
      literal = '';
    }
  }
  tokens.push(literal + template.slice(from));
  return tokens.filter((item) => item !== '');
}
