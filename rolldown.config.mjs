import path from 'node:path';
import { defineConfig } from 'rolldown';
import { lateModules, linkedFiles, plainExports, startFiles } from './scripts/chunks.mjs';

const src = path.join(import.meta.dirname, 'src');
const source = (name) => path.join(src, `${name}.ts`);
const entryPoints = [
  'index',
  'winston',
  'winston-register',
  'http',
  'nest',
  'testing',
  'register',
  'cli/main',
];

/**
 * The parts in use of these are copied in. valibot is slow to load whole. The others are tiny, and
 * a log call or a flush may need them when no file can be opened.
 */
export const copiedPackages = ['valibot', 'fastest-levenshtein', 'bytes', 'ms'];

/** An entry point requires itself, to be its own default export. */
const isItself = (id, importer) => importer === source(id);

const start = startFiles(source);

export default defineConfig({
  input: Object.fromEntries(entryPoints.map((name) => [name, source(name)])),
  platform: 'node',
  external: (id, importer) =>
    (!id.startsWith('.') && !path.isAbsolute(id) && !copiedPackages.includes(id)) ||
    id.endsWith('package.json') ||
    isItself(id, importer),
  plugins: [lateModules(src, entryPoints), start, plainExports(), linkedFiles(entryPoints)],
  // An entry point sets `module.exports`, to that of the copy of huelog that serves the process.
  checks: { commonJsVariableInEsm: false },
  optimization: { inlineConst: false },
  output: {
    dir: 'dist',
    format: 'cjs',
    strict: true,
    // Short names parse faster. Lines stay short, as Node prints the one that threw, and
    // compressing would make constants variables, which V8 does not fold.
    minify: { mangle: true, compress: false, codegen: { removeWhitespace: false } },
    // Node compiles ASCII faster.
    charset: 'ascii',
    // Programs go by a transport's `constructor.name`, and stacks must name our functions.
    keepNames: true,
    exports: 'named',
    esModule: false,
    externalLiveBindings: false,
    generatedCode: { symbols: false },
    // The declarations have the doc comments.
    comments: false,
    chunkFileNames: ({ isEntry }) => (isEntry ? '[name].js' : 'shared/[name].js'),
    codeSplitting: { groups: start.api.groups },
  },
});
