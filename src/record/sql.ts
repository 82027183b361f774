/** A comment, or PostgreSQL's `$tag$…$tag$`. Like a quote, it runs to the end of a statement that was cut. */
const COMMENT_OR_BODY = String.raw`--.*|/\*[^]*?(?:\*/|$)|(?<![\w$])(\$(?:[A-Za-z_]\w*)?\$)[^]*?(?:\1|$)`;
/** Standard SQL doubles a quote, which reads as two texts in a row. The apostrophe of "can't" opens none. */
const STANDARD = new RegExp(`${COMMENT_OR_BODY}|'[^']*'|\\B'[^]*|"[^"]*"?|\`[^\`]*\`?`, 'g');
/** MySQL, and PostgreSQL's `E'…'`, put a backslash before it. */
const BACKSLASHED = new RegExp(
  String.raw`${COMMENT_OR_BODY}|'[^'\\]*(?:\\[^][^'\\]*)*'?|"[^"\\]*(?:\\[^][^"\\]*)*"?`,
  'g',
);

/** The statement as a message whose only placeholders are those outside its quotes and comments. */
export function escapeQuoted(sql: string): string {
  // Whether `\'` ends a quote depends on the database, so what either reading quotes is left alone.
  const readings = /\\['"]/.test(sql) ? [STANDARD, BACKSLASHED] : [STANDARD];
  const quoted = new Uint8Array(sql.length);
  for (const reading of readings)
    for (const { index, 0: text } of sql.matchAll(reading))
      quoted.fill(1, index, index + text.length);
  return sql.replace(/%/g, (_sign, at: number) => (quoted[at] ? '%%' : '%'));
}
