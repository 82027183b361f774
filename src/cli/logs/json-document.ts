import { ANY } from './dialects';

const OPENING = /^\s*(?:[[{]\s*$|\[\s*\{)/;
const LEVEL_KEY = new RegExp(`"(?:${[...ANY.level, '@t', 'PRIORITY', 'logName'].join('|')})" ?:`);
const MESSAGE_KEY = /"(?:message|msg|event|MESSAGE|@mt?|@message|textPayload|jsonPayload)" ?:/;
const MOST_LINES = 200;

/**
 * Takes the lines of a log that are no record. It calls `onFound`, once, if the first of them open an
 * array or an indented object, and have a record's keys. Unnoticed, those would pass every filter.
 */
export function documentDetector(onFound: () => void): (line: string) => void {
  let [left, isOpen, hasLevel, hasMessage] = [MOST_LINES, false, false, false];
  return (line) => {
    if (left-- <= 0 || !(isOpen ||= OPENING.test(line))) return;
    hasLevel ||= LEVEL_KEY.test(line);
    hasMessage ||= MESSAGE_KEY.test(line);
    if (!hasLevel || !hasMessage) return;
    left = 0;
    onFound();
  };
}
