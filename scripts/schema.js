// The JSON Schema of config files, made from the rules that check a config at run time.
const { writeFileSync } = require('node:fs');
const path = require('node:path');
const { toJsonSchema } = require('@valibot/to-json-schema');
const requireSource = require('./require-source');

const {
  configShape,
  NAME_FILTER,
  FORMATTER_KINDS,
  PLAIN_FORMATTER,
  HANDLER_KINDS,
  KIND_KEYS,
  loggerShape,
} = requireSource(
  ...['blueprint', 'filters', 'formatters', 'handler-kinds', 'kinds', 'loggers'].map(
    (name) => `config/read/${name}`,
  ),
);

const definitions = {
  // Any value may be left empty, or be filled in when the file is read.
  deferred: {
    anyOf: [{ type: 'null' }, { type: 'string', pattern: '^(cfg|ext)://|\\$\\{env:' }],
  },
};
const ref = (name) => ({ $ref: `#/definitions/${name}` });
const snakeCase = (key) => key.replace(/[A-Z]+/g, (letters) => `_${letters.toLowerCase()}`);

/** A file cannot hold a function. Of what the rules check by hand, it can hold plain objects. */
function overrideSchema({ valibotSchema: { type, check } }) {
  if (type === 'function') return { not: {} };
  if (type === 'custom') return check({ key: 1 }) ? { type: 'object' } : { not: {} };
  return undefined;
}

const ruleNames = new Map();

/** Each rule is written once, since most serve many keys. */
function refToRule(rule, key) {
  if (!ruleNames.has(rule)) {
    const options = { typeMode: 'input', errorMode: 'ignore', overrideSchema };
    const schema = { ...toJsonSchema(rule, options), $schema: undefined };
    const name = `${key.replace('$', '')}${ruleNames.size}`;
    definitions[name] = { anyOf: [schema, ref('deferred')] };
    ruleNames.set(rule, name);
  }
  return ref(ruleNames.get(rule));
}

function objectFor(shape, overrides = {}) {
  const properties = {};
  for (const [key, rule] of Object.entries(shape.entries())) {
    properties[key] = properties[snakeCase(key)] = overrides[key] ?? refToRule(rule, key);
  }
  for (const [alias, key] of Object.entries(shape.aliases)) properties[alias] = properties[key];
  for (const key of shape.passedOver) properties[key] = true;
  return {
    type: ['object', 'null'],
    properties,
    required: Object.keys(shape.required),
    additionalProperties: false,
  };
}

function entryFor(shape) {
  const schema = objectFor(shape);
  for (const key of [...KIND_KEYS, '.']) schema.properties[key] = true;
  return schema;
}

const hasKind = (schema) => ({
  type: 'object',
  anyOf: KIND_KEYS.map((key) => ({ required: [key], properties: { [key]: schema } })),
});

/** An entry's keys depend on its `type` or `class`. Those of a registered class are not known. */
function entryOfKinds(kinds, usual) {
  const names = kinds.flatMap((kind) => kind.names);
  const types = kinds.flatMap((kind) => (kind.names[0].includes('.') ? [] : kind.names));
  const registered = { not: { pattern: '^(logging|handlers|colorlog|coloredlogs|ansimarkup)\\.' } };
  const classes = { type: 'string', anyOf: [{ enum: names }, registered] };
  const cases = [...new Set(kinds.map(({ shape }) => shape))].map((shape) => ({
    if: hasKind({ enum: kinds.flatMap((kind) => (kind.shape === shape ? kind.names : [])) }),
    then: entryFor(shape),
  }));
  const withoutKind = usual ? { if: hasKind(true), else: entryFor(usual.shape) } : hasKind(true);
  const type = types.length > 0 && { anyOf: [{ enum: types }, ref('deferred')] };
  return {
    type: ['object', 'null'],
    if: { type: 'object', anyOf: [{ required: ['class'] }, { required: ['()'] }] },
    then: { properties: { class: classes, '()': classes } },
    else: { properties: { type } },
    allOf: [...cases, withoutKind],
  };
}

Object.assign(definitions, {
  formatter: entryOfKinds(FORMATTER_KINDS, PLAIN_FORMATTER),
  filter: entryOfKinds([NAME_FILTER], NAME_FILTER),
  handler: entryOfKinds(HANDLER_KINDS),
  logger: objectFor(loggerShape),
});

const section = (entry) => ({ type: ['object', 'null'], additionalProperties: entry });

const schema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'huelog configuration',
  ...objectFor(configShape, {
    formatters: section(ref('formatter')),
    filters: section(ref('filter')),
    handlers: section({ type: 'object' }),
    loggers: section(ref('logger')),
    root: ref('logger'),
  }),
  type: 'object',
  patternProperties: { '^x-': true },
  // An incremental config names handlers that are running, and gives only their levels.
  if: { required: ['incremental'], properties: { incremental: { const: true } } },
  else: { properties: { handlers: section(ref('handler')) } },
  definitions,
};

module.exports = (dist) =>
  writeFileSync(path.join(dist, 'config.schema.json'), `${JSON.stringify(schema)}\n`);
