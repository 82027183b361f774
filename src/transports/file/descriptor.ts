import fs from 'node:fs';
import path from 'node:path';
import { isSameFile } from './system';

const STANDARD = ['stdin', 'stdout', 'stderr'];
const DESCRIPTOR_NAME = new RegExp(
  `^/(?:dev/(${STANDARD.join('|')})|(?:dev|proc/(?:self|thread-self|${process.pid}))/fd/(\\d+))$`,
);
const MOST_LINKS = 8;

/** The descriptor of this process that an absolute path names, itself or through links. */
function numberIn(file: string, links = 0): number | undefined {
  const name = process.platform === 'win32' ? file.slice(2).replaceAll('\\', '/') : file;
  const [, standard, digits] = DESCRIPTOR_NAME.exec(name) ?? [];
  if (standard) return STANDARD.indexOf(standard);
  if (digits) return Number(digits);
  if (links === MOST_LINKS) return undefined;
  try {
    // Container images often link their log files to /dev/stdout.
    return numberIn(path.resolve(path.dirname(file), fs.readlinkSync(file)), links + 1);
  } catch {
    return undefined;
  }
}

export const namesDescriptor = (file: string): boolean => numberIn(file) !== undefined;

/**
 * Finds the descriptor behind a name such as /dev/stdout. Opening the name would not do: that fails
 * for a socket, and gives a file a second position, from which the two overwrite each other.
 */
export class DescriptorFinder {
  /** What the descriptor was at first, or null if it was not open. */
  private original?: fs.BigIntStats | null;

  find(file: string): number | undefined {
    const fd = numberIn(file);
    if (fd === undefined || fd < STANDARD.length) return fd;
    if (this.original === undefined) {
      this.original = null;
      this.original = fs.fstatSync(fd, { bigint: true });
    }
    // A closed descriptor's number goes to the next file or connection, which must not get the log.
    if (this.original && isSameFile(this.original, fs.fstatSync(fd, { bigint: true }))) return fd;
    throw Object.assign(new Error(`descriptor ${fd} is closed`), { code: 'EBADF' });
  }
}
