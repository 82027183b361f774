import { ConfigError } from './config-error';

/** `${NAME}` and `${NAME:-default}` anywhere, and `$NAME` or `%NAME%` as the first folder. */
const VARIABLE =
  /\$\{(?:(?:env:)?([A-Za-z_]\w*)(?::-([^{}]*))?\})?|^(?:\$([A-Za-z_]\w*)|%(?!DATE%)(\w+)%)(?=[/\\])/g;
const HOME = /^~([^/\\]*)(?=[/\\])|^~$/;
/** What an escape such as `\t` leaves. YAML's `\N`, `\L` and `\P` give line separators. */
const CONTROL = /[\x00-\x1f\x7f-\x9f\u2028\u2029]/;

function variable(name: string | undefined, fallback: string | undefined): string {
  if (name === undefined) throw new ConfigError('', 'write ${NAME} or ${NAME:-default}.');
  // An empty one would turn "${LOG_DIR}/app.log" into "/app.log".
  const value = (Object.hasOwn(process.env, name) && process.env[name]) || fallback;
  if (value !== undefined) return value;
  const advice = `Set it, or give a default, as in \${${name}:-logs}.`;
  throw new ConfigError('', `the environment variable ${name} is not set. ${advice}`);
}

function home(_match: string, user?: string): string {
  if (user) throw new ConfigError('', 'can begin with "~/", but not with another user\'s home.');
  return (require('node:os') as typeof import('node:os')).homedir();
}

/** The path with `~` and environment variables filled in, as a shell would. Throws a ConfigError. */
export function expandPath(written: string): string {
  const path = written
    .replace(VARIABLE, (_match, braced?: string, fallback?: string, bare?: string, dos?: string) =>
      variable(braced ?? bare ?? dos, fallback),
    )
    .replace(HOME, home);
  if (!CONTROL.test(path)) return path;
  const advice = 'A backslash makes one, as in "logs\\new.log". Write / or \\\\ in its place.';
  throw new ConfigError('', `has a control character. ${advice}`);
}
