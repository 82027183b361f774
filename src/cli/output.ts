import { getSystemErrorMap } from 'node:util';
import type { ColorDepth } from '../ansi/depth';
import { INDENT, safeText } from '../formats/text/escape';

/** What went wrong, without the code and the call that Node puts around it. */
export function reasonOf({ errno, syscall, message }: NodeJS.ErrnoException): string {
  return (syscall && errno && getSystemErrorMap().get(errno)?.[1]) || message;
}

/** Standard output takes no more. */
export class OutputError extends Error {
  /** The reader has had enough, as `head` does, which is no failure. */
  readonly isReaderGone: boolean;

  constructor(cause: NodeJS.ErrnoException) {
    super(`cannot write the output: ${reasonOf(cause)}`);
    this.isReaderGone = ['EPIPE', 'ECONNRESET', 'EOF'].includes(cause.code ?? '');
  }
}

/** Resolves once the system has taken `data`. So a slow reader slows the input, and `data` is free again. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (data.length === 0) return;
  await new Promise<void>((resolve, reject) => {
    process.stdout.write(data, (error) => (error ? reject(new OutputError(error)) : resolve()));
  });
}

/** Foreign text that can do nothing to a terminal but take the colours of `depth`. */
export function harmless(text: string, depth: ColorDepth = 0): string {
  return safeText(text, { depth, active: '', indent: INDENT });
}

/** Reports a problem on stderr. The command carries on, and ends with `exitCode` if that is given. */
export function complain(message: string, exitCode?: 1 | 2): void {
  process.stderr.write(`huelog: ${harmless(message)}\n`);
  if (exitCode) process.exitCode = exitCode;
}
