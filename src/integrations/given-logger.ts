import { type Front, isFront } from '../front/front';
import { getLogger } from '../logger/tree';
import { ConfigError } from '../validation/config-error';

/** The logger that an integration was given, or the root. */
export function givenLogger(logger: unknown = getLogger()): Front {
  if (isFront(logger)) return logger;
  throw new ConfigError('logger', 'must be a logger of huelog, such as getLogger("web").');
}
