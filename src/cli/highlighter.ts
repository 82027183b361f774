import { type Codes, RESET, sequenceOf } from '../ansi/codes';
import { SGR, codesAfter, degrade } from '../ansi/sgr';
import type { Style } from '../ansi/style';

/** Something that happens at a place in the visible text. */
type Change = { at: number; sequence: string } | { at: number; group: number; step: 1 | -1 };

/** The line's own colour sequences, each at its place in the text without them. */
function ownChanges(line: string): Change[] {
  let removed = 0;
  return Array.from(line.matchAll(SGR), ({ 0: sequence, index }) => {
    const at = index - removed;
    removed += sequence.length;
    return { at, sequence };
  });
}

function matchChanges(text: string, pattern: RegExp): Change[] {
  const changes: Change[] = [];
  for (const { indices } of text.matchAll(pattern)) {
    const ranges = indices ?? [];
    (ranges.length > 1 ? ranges.slice(1) : ranges).forEach((range, group) => {
      if (range === undefined || range[0] === range[1]) return;
      changes.push({ at: range[0], group, step: 1 }, { at: range[1], group, step: -1 });
    });
  }
  return changes;
}

/**
 * `line` with each group of `pattern`, which has the flags `d` and `g`, in its style. The pattern
 * sees only the visible text. An inner group shows over an outer one, and both over the line's own colours.
 */
export function highlight(line: string, pattern: RegExp, styles: Style[]): string {
  const text = degrade(line, 0);
  const matches = matchChanges(text, pattern);
  if (matches.length === 0) return line;

  const own: Codes = {};
  // A count, not a flag: within a lookahead, the same group of two matches can overlap.
  const open = styles.map(() => 0);
  let [result, active, from] = ['', '', 0];
  const copyUpTo = (end: number): void => {
    if (end === from) return;
    const layers = styles.filter((_, group) => open[group] > 0).map(({ codes }) => codes);
    const wanted = sequenceOf(Object.assign({}, own, ...layers) as Codes);
    if (wanted !== active) result += (active && RESET) + wanted;
    result += text.slice(from, end);
    [active, from] = [wanted, end];
  };
  for (const change of ownChanges(line)
    .concat(matches)
    .sort((a, b) => a.at - b.at)) {
    copyUpTo(change.at);
    if ('sequence' in change) Object.assign(own, codesAfter(change.sequence));
    else open[change.group] += change.step;
  }
  copyUpTo(text.length);
  return result + (active && RESET);
}
