import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../../process/report';
import { statOf } from './system';

/** One file of a series. For a moment, or after a crash, it can be there in both forms. */
export interface Member {
  /** Its path without `.gz`. */
  path: string;
  /** What the naming's pattern captured. */
  keys: string[];
  plain: boolean;
  zipped: boolean;
}

/**
 * A way to name the files of one log. All that it knows comes from the folder, so that restarts
 * and other processes agree. A crash between any two of its steps loses and overwrites nothing.
 */
export interface Series {
  /** Looks for the file that takes new records. It may not exist yet. */
  locate(): string;
  /** Whether a newer file has taken over from `file`, although that is still in its place. */
  isSuperseded?(file: string): boolean;
  /** The rotated files, oldest first. */
  archives(): Member[];
  /** Brings its note of the files' order up to date, after some came or went. Needs the lock. */
  review?(): void;
  /** Ends the current file, so that `locate` finds a new one. Returns its path as an archive. */
  rotate(stamp: string): string;
}

export const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** The paths under which a member exists. */
export function filesOf(member: Member): string[] {
  return [...(member.plain ? [member.path] : []), ...(member.zipped ? [`${member.path}.gz`] : [])];
}

export const pathsOf = (members: Member[]): string[] => members.map((member) => member.path);

/** The time of a member's last change, or 0 if it has gone. */
export const changeOf = (member: Member): number =>
  Math.max(...filesOf(member).map((file) => Number(statOf(file)?.mtimeMs ?? 0)));

export function listFiles(folder: string): string[] {
  try {
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    return entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw error;
  }
}

/** The files whose whole name, but for a `.gz`, matches `pattern`. */
export function findMembers(folder: string, pattern: string): Member[] {
  const matcher = new RegExp(`^(${pattern})(\\.gz)?$`);
  const members = new Map<string, Member>();
  for (const file of listFiles(folder)) {
    const [, name, ...keys] = matcher.exec(file) ?? [];
    if (name === undefined) continue;
    const form = keys.pop() ? 'zipped' : 'plain';
    const member = members.get(name) ?? {
      path: path.join(folder, name),
      keys,
      plain: false,
      zipped: false,
    };
    member[form] = true;
    members.set(name, member);
  }
  return [...members.values()];
}

export const numberOf = (member: Member): number => Number(member.keys.at(-1) ?? 0);

export const byNumber = (one: Member, other: Member): number => numberOf(one) - numberOf(other);
