const ES_MODULE_FLAG = 'Object.defineProperty(exports, "__esModule", { value: true });\n';

/**
 * Makes an entry point that tsc wrote an ordinary CommonJS module, as winston is. Without the flag,
 * every loader's default import is the module itself. Without tsc's getters, tests can mock it.
 */
module.exports = (text, names) => `${text.replace(ES_MODULE_FLAG, '')}
module.exports = {};
for (const [name, property] of Object.entries(Object.getOwnPropertyDescriptors(exports))) {
  if (property.set) Object.defineProperty(module.exports, name, property);
  else module.exports[name] = name === "default" ? module.exports : exports[name];
}
// Node's \`import\` finds the names by reading this line, which never runs.
0 && (${names.map((name) => `exports.${name} = `).join('')}0);
`;
