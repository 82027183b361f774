import { exposeProperties } from '../front/default-logger';
import { prepareDefaultFormat } from '../interop/formats/default-format';

/** A module object of its own, so that a spy on one copy's function leaves the others alone. */
function moduleOf<Names extends object>(names: Names, defaultLogger?: () => object): Names {
  const module = { ...names, default: {} };
  if (defaultLogger) exposeProperties(module, defaultLogger);
  return (module.default = module);
}

/** Makes what each entry point exports. None loads the code of another. */
export const entryPoints = {
  huelog(): typeof import('./huelog') {
    const huelog = require('./huelog') as typeof import('./huelog');
    // A first call to `info()` makes the root's console, and must find all loaded that it needs.
    new huelog.Transport();
    prepareDefaultFormat();
    return moduleOf(huelog, huelog.getLogger);
  },
  'huelog/winston'(): object {
    const { theDefault } =
      require('../winston/default-logger') as typeof import('../winston/default-logger');
    return moduleOf(require('./winston') as typeof import('./winston'), theDefault);
  },
  'huelog/http': (): object => moduleOf(require('./http') as typeof import('./http')),
  'huelog/nest': (): object => moduleOf(require('./nest') as typeof import('./nest')),
  'huelog/testing': (): object => moduleOf(require('./testing') as typeof import('./testing')),
};
