import type { LogRecord } from '../record/record';
import { type Layout, render } from './layout';
import { templateLayout } from './template';

let contents: Layout | undefined;

/** A text that is the same for two records if they differ only in their time. */
export function identityOf(record: LogRecord): string {
  contents ??= templateLayout({ format: '%(level)s %(logger)s\n%(message)s\n%(meta)s' });
  return render(contents, record);
}
