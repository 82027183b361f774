import fc from 'fast-check';
import { parseJson } from '../../src/config/file/json';
import { errorOf } from './support';

test('JSON means what it does to JSON.parse', () => {
  fc.assert(
    fc.property(fc.json({ maxDepth: 5, stringUnit: 'binary' }), (text) => {
      expect(JSON.stringify(parseJson(text))).toBe(JSON.stringify(JSON.parse(text)));
    }),
  );
});

test('any space may stand between values, and a string keeps its own', () => {
  const text = '{\xa0"a\xa0":\f"\t\u2028//\u3000",\ufeff// note\u2028"b": [1,],}';
  expect(parseJson(text)).toEqual({ 'a\xa0': '\t\u2028//\u3000', b: [1] });
});

test.each([
  ['{"a" 1}', 'colon expected.'],
  ['{"a": “b”}', 'expected a value or a key. Write text in straight double quotes.'],
  ['[1 2]', 'comma expected.'],
  ['{"a": 1', 'close brace expected.'],
  ['{} {}', 'end of file expected.'],
])('%s is refused', (text, problem) => {
  expect(errorOf(() => parseJson(text)).message).toBe(`is not valid JSON: ${problem}`);
});
