import { StringDecoder } from 'node:string_decoder';
import { TextDecoder } from 'node:util';
import { quote } from '../../validation/suggest';
import { UsageError } from '../arguments';
import { type Chunks, peek } from './bytes';

const REPLACEMENT = '\ufffd';

export interface Decoder {
  write(chunk: Buffer): string;
  end(): string;
}

/** The standard name of an encoding that the user gave. */
export function encodingNamed(label: string): string {
  try {
    return new TextDecoder(label.replace(/^latin-/i, 'latin').replace(/^utf16/i, 'utf-16'))
      .encoding;
  } catch {
    throw new UsageError(
      `--encoding: no encoding named ${quote(label)}. Write one like windows-1252 or shift_jis.`,
    );
  }
}

/** The encoding that the first bytes show. Without a mark, UTF-16 has a zero beside each ASCII character. */
function markedEncoding(head: Buffer): string | undefined {
  const hex = head.toString('hex');
  if (hex.startsWith('efbbbf')) return 'utf-8';
  if (/^fffe|^((?!00)..00){2}/.test(hex)) return 'utf-16le';
  return /^feff|^(00(?!00)..){2}/.test(hex) ? 'utf-16be' : undefined;
}

/** Several times as fast as a streaming TextDecoder, and it tells when bytes are not UTF-8. */
function utf8Decoder(onInvalid: () => void): Decoder {
  const decoder = new StringDecoder('utf8');
  let before: Buffer = Buffer.alloc(0);
  return {
    write(chunk) {
      const text = decoder.write(chunk);
      // The log may hold the replacement character itself, even across two chunks.
      if (text.includes(REPLACEMENT) && !Buffer.concat([before, chunk]).includes(REPLACEMENT)) {
        onInvalid();
      }
      before = Buffer.concat([before, chunk.subarray(-2)]).subarray(-2);
      return text;
    },
    end: () => decoder.end(),
  };
}

function otherDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return { write: (chunk) => decoder.decode(chunk, { stream: true }), end: () => decoder.decode() };
}

/** For bytes that begin with `head`. It drops a byte order mark; `unmarked` serves where there is none. */
export function decoderFor(head: Buffer, unmarked: string, onInvalid: () => void): Decoder {
  const encoding = markedEncoding(head.subarray(0, 4)) ?? unmarked;
  const decoder = encoding === 'utf-8' ? utf8Decoder(onInvalid) : otherDecoder(encoding);
  let isFirst = true;
  return {
    write(chunk) {
      const text = decoder.write(chunk);
      const shown = isFirst ? text.replace(/^\ufeff/, '') : text;
      isFirst = false;
      return shown;
    },
    end: () => decoder.end(),
  };
}

/** The text in `chunks`. */
export async function* decoded(
  chunks: Chunks,
  unmarked: string,
  onInvalid: () => void,
): AsyncIterable<string> {
  const [head, all] = await peek(chunks);
  const decoder = decoderFor(head, unmarked, onInvalid);
  for await (const chunk of all) yield decoder.write(chunk);
  yield decoder.end();
}
