// Runs the files of `huelog check --require`, so that what they register reaches this command.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { entryPoint } from '../api/copies';
import { messageOf } from '../process/report';
import { complain } from './output';

/** Runs the files in order. Reports the first that fails, and then returns false. */
export async function loadRegistrations(files: readonly string[]): Promise<boolean> {
  // The first copy to offer itself serves the others, and so gets their registrations.
  entryPoint('huelog');
  const folder = process.cwd();
  for (const file of files) {
    const fail = (reason: string): void => complain(`--require ${file}: ${reason}`, 1);
    // Otherwise process.exit(0), or an await that never ends, would pass for a good config.
    const onExit = (): void => fail('the process ended before the file had loaded.');
    process.once('exit', onExit);
    try {
      // As with `node --require`, the extension and `index.js` may be left out.
      await import(pathToFileURL(require.resolve(path.resolve(file))).href);
    } catch (error) {
      fail(messageOf(error).split('\nRequire stack:', 1)[0]);
      return false;
    } finally {
      process.off('exit', onExit);
      process.chdir(folder);
    }
  }
  return true;
}
