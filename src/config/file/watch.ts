import { type Stats, stat } from 'node:fs';
import { setTimeout } from 'node:timers';
import type { ConfigWatcher } from '../types';

const PERIOD_MS = 250;

function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'missing';
}

/**
 * Calls back when the file at a path has changed and then stood still, so not in mid-save. The
 * start counts as a change, since the file may have changed after the caller read it.
 * It polls: `fs.watch` misses a swapped symlink (a Kubernetes ConfigMap) and many mounted folders.
 */
export function watchFile(path: string, changed: () => void): ConfigWatcher {
  let [seen, reported, isClosed] = ['', '', false];
  const look = (): void => stat(path, (_error, stats) => compare(stampOf(stats)));
  const timer = setTimeout(look, PERIOD_MS).unref();

  function compare(stamp: string): void {
    if (isClosed) return;
    timer.refresh();
    const isNews = stamp === seen && stamp !== reported;
    seen = stamp;
    if (!isNews) return;
    reported = stamp;
    changed();
  }
  return { close: () => void (isClosed = true) };
}
