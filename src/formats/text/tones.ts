/** The colour of each kind of value. They are those of Node's own console, which eyes are used to. */
export const TONES = {
  string: '\x1b[32m',
  number: '\x1b[33m',
  symbol: '\x1b[32m',
  date: '\x1b[35m',
  special: '\x1b[36m',
  faint: '\x1b[2m',
  error: '\x1b[1;31m',
} as const;
