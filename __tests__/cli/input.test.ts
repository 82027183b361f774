import fc from 'fast-check';
import { decoded } from '../../src/input/text';
import { LineSplitter } from '../../src/input/lines';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test('the lines are the same wherever the chunks end', async () => {
  const lines = ['é\ufffd🛒', '', 'a\rb', '日本語'];
  const text = `\ufeff${lines.join('\r\n')}`;
  const bytes = fc.constantFrom(Buffer.from(text), utf16(text), utf16(text).swap16());
  await fc.assert(
    fc.asyncProperty(
      bytes,
      fc.infiniteStream(fc.integer({ min: 1, max: 5 })),
      async (all, sizes) => {
        async function* chunks() {
          for (let at = 0; at < all.length;) yield all.subarray(at, (at += sizes.next().value));
        }
        const found = [];
        const splitter = new LineSplitter();
        const onInvalid = () => found.push('invalid');
        for await (const piece of decoded(chunks(), 'utf-8', onInvalid))
          found.push(...splitter.push(piece));
        found.push(...splitter.end());
        expect(found).toEqual(lines);
      },
    ),
  );
});
