// The names of `huelog/nest`.
export { nestLogger } from '../integrations/nest';
