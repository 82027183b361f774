import { Layer } from '../record/layer';

// Every copy of OpenTelemetry's API 1.x finds the others through these two symbols. So huelog needs
// no package to see the active span, and a program without the API pays one look at a global.

const API = Symbol.for('opentelemetry.js.api.1');
const SPAN = Symbol.for('OpenTelemetry Context Key SPAN');

interface Span {
  spanContext?(): { traceId?: string; spanId?: string; traceFlags?: number };
}

interface Api {
  context?: { active(): { getValue(key: symbol): Span | undefined } };
}

const globals = globalThis as { [API]?: Api };

/** The id of a span that belongs to no trace, as those of a tracer that is switched off. */
const NO_TRACE = '0'.repeat(32);

/** One layer for a span, so that its lines share their bytes. */
const layers = new WeakMap<Span, Layer>();

/** The fields `trace_id`, `span_id` and `trace_flags` of the active span, if there is one. */
export function traceLayer(): Layer | undefined {
  const span = globals[API]?.context?.active().getValue(SPAN);
  if (!span) return undefined;
  let layer = layers.get(span);
  if (!layer) {
    // A test's stand-in for a span may lack any part.
    const { traceId = NO_TRACE, spanId, traceFlags = 0 } = span.spanContext?.() ?? {};
    if (traceId === NO_TRACE) return undefined;
    const flags = Number(traceFlags).toString(16).padStart(2, '0');
    layer = new Layer({ trace_id: traceId, span_id: spanId, trace_flags: flags });
    layers.set(span, layer);
  }
  return layer;
}
