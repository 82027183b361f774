/**
 * `node -r huelog/register app.js` applies the file that `HUELOG_CONFIG` names. The root logger
 * reads the other `HUELOG_` variables by itself.
 */
import { entryPoint } from './api/copies';
import { warn } from './process/stderr';

const { ConfigError, fileConfig } = entryPoint('huelog');
const file = process.env.HUELOG_CONFIG?.trim();
try {
  if (file) fileConfig(file);
} catch (error) {
  if (!(error instanceof ConfigError)) throw error;
  warn(`ignored HUELOG_CONFIG: ${error.message}`);
}
