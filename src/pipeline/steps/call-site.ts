import type { Call } from '../../record/call';
import { Layer } from '../../record/layer';

/** Adds the fields `pathname`, `lineno` and `funcName` to a call. */
export function addCallSite(call: Call): Call {
  return call.with({ layers: [...call.layers, new Layer({ ...call.callSite() })] });
}
