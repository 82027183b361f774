import vm from 'node:vm';
import fc from 'fast-check';

/** `TEST_MUTATIONS=100000` makes a long search of it, and `TEST_SEED` another one. */
const CASES = Number(process.env.TEST_MUTATIONS ?? 150);
/** A case takes milliseconds, so only a hang gets near this. */
const DEADLINE_MS = 10_000;
const LONGEST = 100_000;

const ODD = [
  ...'\0\t\n\r \x1b\xa0\u2028\ufeff\ud800😀日\\\'"',
  ...['__proto__', 'constructor', 'toString', '-1', '0', '1e999', '9'.repeat(400)],
];

/** Texts that differ from one of `samples` by a few edits. `words` are the format's own marks. */
export function mutants(samples: string[], words: string[]): fc.Arbitrary<string> {
  const edit = fc.record({
    kind: fc.constantFrom('cut', 'insert', 'insert', 'replace', 'copy', 'repeat', 'flood', 'end'),
    start: fc.nat(LONGEST),
    length: fc.integer({ min: 1, max: 12 }),
    word: fc.oneof(fc.constantFrom(...words), fc.constantFrom(...words, ...ODD)),
  });
  // A few stay as they are, so that every seed finds out whether the samples themselves are read.
  const edits = fc.oneof(fc.constant([]), {
    arbitrary: fc.array(edit, { minLength: 1, maxLength: 3 }),
    weight: 15,
  });
  return fc.tuple(fc.constantFrom(...samples), edits).map(([sample, list]) =>
    list.reduce((text, { kind, start, length, word }) => {
      const from = start % (text.length + 1);
      const [part, rest] = [text.slice(from, from + length), text.slice(from + length)];
      const tail = {
        cut: rest,
        insert: word + part + rest,
        replace: word + rest,
        copy: text.slice(start % 97, (start % 97) + 4 * length) + part + rest,
        repeat: part.repeat(length) + rest,
        // Now and then, enough to overflow the stack of a parser that recurses without a limit.
        flood: word.repeat(length === 7 ? 20_000 : length) + part + rest,
        end: '',
      }[kind];
      return (text.slice(0, from) + tail).slice(0, LONGEST);
    }, sample),
  );
}

const call = new vm.Script('action()');
const context = vm.createContext({});

/** Throws if `action` runs too long. Jest's own timeout cannot stop synchronous code. */
export function withDeadline(action: () => unknown, timeout = DEADLINE_MS): void {
  context.action = action;
  call.runInContext(context, { timeout });
}

/**
 * Fails unless `read` returns, or throws an error of the given name, for every input. It also
 * fails unless both happen: inputs that are all refused reach little of a parser.
 */
export function expectResultOrError(
  inputs: fc.Arbitrary<string>,
  read: (text: string) => unknown,
  errorName: string,
): void {
  const outcomes = new Set<string>();
  const property = fc.property(inputs, (text) => {
    try {
      withDeadline(() => read(text));
      outcomes.add('result');
    } catch (error) {
      if (error.name !== errorName) throw error;
      outcomes.add('error');
    }
  });
  // No shrinking: each step of it would wait for a hang again.
  fc.assert(property, { numRuns: CASES, endOnFailure: true });
  expect([...outcomes].sort()).toEqual(['error', 'result']);
}
