// The names of `huelog/http`.
export { requestLogger } from '../integrations/http/request-logger';
