import { type Stats, stat, statSync } from 'node:fs';
import { clearTimeout, setTimeout } from 'node:timers';

const PERIOD_MS = 250;

function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'missing';
}

/**
 * Calls back when the file at a path has changed and then stood still, so not in mid-save.
 * It polls: `fs.watch` misses a swapped symlink (a Kubernetes ConfigMap) and many mounted folders.
 */
export class FileWatch {
  private reported: string;
  private seen: string;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly path: string,
    private readonly changed: () => void,
  ) {
    try {
      this.seen = stampOf(statSync(path));
    } catch {
      this.seen = stampOf(undefined);
    }
    this.reported = this.seen;
    this.wait();
  }

  close(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private wait(): void {
    const look = (): void => stat(this.path, (_error, stats) => this.compare(stampOf(stats)));
    this.timer = setTimeout(look, PERIOD_MS).unref();
  }

  private compare(stamp: string): void {
    if (!this.timer) return;
    const isSettled = stamp === this.seen;
    this.seen = stamp;
    this.wait();
    if (!isSettled || stamp === this.reported) return;
    this.reported = stamp;
    this.changed();
  }
}
