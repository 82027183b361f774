/** `huelog/nest`: Nest's logger. */
import { entryPoint } from './api/copies';

export { nestLogger } from './api/nest';

module.exports = entryPoint('huelog/nest');

// The default import is the module itself, with its types, under every loader.
import self = require('./nest');
export default self;
