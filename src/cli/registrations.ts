// Runs the files of `huelog check --require`, so that what they register reaches this command.
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { canServe, entryPoint } from '../api/copies';
import { version } from '../api/huelog';
import { messageOf } from '../process/report';
import { complain } from './output';

/** As `node --require` finds a path: the extension and `index.js` may be left out. */
function locate(file: string): string | undefined {
  try {
    return require.resolve(path.resolve(file));
  } catch {
    return undefined;
  }
}

function commandBeside(file: string): string | undefined {
  try {
    const load = createRequire(locate(file) ?? path.resolve(file));
    const place = load.resolve('huelog/package.json');
    const manifest = load(place) as { version: string; bin: { huelog: string } };
    return canServe(version, manifest.version)
      ? undefined
      : path.join(place, '..', manifest.bin.huelog);
  } catch {
    return undefined;
  }
}

/** The command of the program's own huelog, if that is a version which this copy cannot serve. */
export function programsCommand(files: readonly string[]): string | undefined {
  const found = files.map(commandBeside).find(Boolean);
  // Two copies must not hand the work to each other.
  return found && !require.cache[found] ? found : undefined;
}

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
      const found = locate(file);
      if (!found) throw new Error('there is no such file.');
      await import(pathToFileURL(found).href);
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
