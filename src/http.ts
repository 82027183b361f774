/** `huelog/http`: a request id and one line for each request. */
import { entryPoint } from './api/copies';

export { requestLogger } from './api/http';

module.exports = entryPoint('huelog/http');

// The default import is the module itself, with its types, under every loader.
import self = require('./http');
export default self;
