import Transport from 'winston-transport';
import { registries, winstonTransports } from '../interop/plug-ins';
import { warn } from '../process/stderr';
import { entryPoints } from './entry-points';
import { version } from './version';

// A process may hold several copies of huelog: Next.js bundles one into each route, and npm installs
// one for each version. The first to load serves them all, so there is one tree and one context.
// Only public names pass between them, and those are kept for good, so their versions may differ.

type EntryPoints = typeof entryPoints;

/** What a copy offers to those that load after it. Every release must keep this shape. */
interface Copy {
  readonly version: string;
  readonly entryPoints: EntryPoints;
  /** Where it looks for plug-ins' classes. A copy that it serves adds those of its own winston. */
  readonly registries: Set<object>;
  /** The file that it was loaded from. A bundled copy has none. */
  readonly file?: string;
  /** The base class of its transports. */
  readonly base: object;
}

const COPIES = Symbol.for('huelog.copies');

/** Whether one version has all the names and options of another. Only a minor release adds any. */
function canServe(server: string, served: string): boolean {
  const [major, minor] = server.split('.').map(Number);
  const [servedMajor, servedMinor] = served.split('.').map(Number);
  return major === servedMajor && minor >= servedMinor;
}

function findServer(): Copy {
  const own: Copy = {
    version,
    entryPoints,
    registries,
    file: module.filename,
    base: Transport,
  };
  const loaded = (Reflect.get(globalThis, COPIES) ?? []) as Copy[];
  // A test that has all modules loaded anew, winston-transport among them, expects to start afresh.
  const others = loaded.filter(({ file, base }) => !file || file !== own.file || base === own.base);
  const server = others.find((copy) => canServe(copy.version, version));
  server?.registries.add(winstonTransports());
  if (server) return server;
  Reflect.defineProperty(globalThis, COPIES, { value: [...others, own], configurable: true });
  if (others.length > 0) {
    warn(
      `version ${version} cannot share the loggers, context and levels of version ${others[0].version}, which was loaded first. Install one version: "npm ls huelog" lists them.`,
    );
  }
  return own;
}

let server: Copy | undefined;

/** What an entry point exports, from the copy that serves this one. */
export function entryPoint<Name extends keyof EntryPoints>(
  name: Name,
): ReturnType<EntryPoints[Name]> {
  return (server ??= findServer()).entryPoints[name]() as ReturnType<EntryPoints[Name]>;
}
