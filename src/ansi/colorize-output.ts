import { types } from 'node:util';
import { at } from '../validation/config-error';
import { defineOptions } from '../validation/options';
import { type OutputStyles, runColored } from './output-scope';
import { type StyleSpec, parseStyle } from './style';

/** The styles of `colorizeOutput`. With none given, stdout is green and stderr is red. */
export interface ColorizeOutputOptions {
  /** The style of what is printed to stdout. */
  stdout?: StyleSpec;
  /** The style of what is printed to stderr. */
  stderr?: StyleSpec;
}

type AnyFunction = (...args: never[]) => unknown;

/** A method decorator, in the standard form and in that of `experimentalDecorators`. */
export interface ColorizeOutputDecorator {
  <F extends AnyFunction>(method: F, context?: { readonly kind: 'method' }): F;
  <D extends PropertyDescriptor>(target: object, key: string | symbol, descriptor: D): D;
}

const colorizeOptions = defineOptions<ColorizeOutputOptions>(({ v }) => ({
  stdout: v.unknown(),
  stderr: v.unknown(),
}));

function readStyles(input: unknown): OutputStyles {
  const given = input === undefined ? {} : colorizeOptions.parse(input);
  const specs = Object.keys(given).length > 0 ? given : { stdout: 'green', stderr: 'red' };
  const styles: OutputStyles = {};
  for (const name of ['stdout', 'stderr'] as const) {
    const spec = specs[name];
    if (spec !== undefined) styles[name] = at(name, () => parseStyle(spec));
  }
  return styles;
}

function wrap(original: unknown, styles: OutputStyles): AnyFunction {
  if (typeof original !== 'function') {
    throw new TypeError('colorizeOutput takes a function, or decorates a method.');
  }
  const fn = original as (this: unknown, ...args: unknown[]) => unknown;
  function colorized(this: unknown, ...args: unknown[]): unknown {
    const result = runColored(styles, () => fn.apply(this, args));
    // A generator's body runs when it is stepped, not when it is called.
    if (types.isGeneratorObject(result)) {
      for (const step of ['next', 'return', 'throw'] as const) {
        const value = wrap(result[step], styles);
        Object.defineProperty(result, step, { value, configurable: true, writable: true });
      }
    }
    return result;
  }
  // Frameworks read these: Express tells error handlers by their length.
  return Object.defineProperties(colorized, {
    name: { value: original.name },
    length: { value: original.length },
  });
}

function isDecoratorContext(value: unknown): value is DecoratorContext {
  return typeof (value as DecoratorContext | undefined)?.addInitializer === 'function';
}

function apply([target, context, descriptor]: unknown[], styles: OutputStyles): unknown {
  if (typeof context === 'string' || typeof context === 'symbol') {
    const method: unknown = (descriptor as PropertyDescriptor | undefined)?.value;
    return { ...(descriptor as PropertyDescriptor), value: wrap(method, styles) };
  }
  return wrap(
    isDecoratorContext(context) && context.kind !== 'method' ? undefined : target,
    styles,
  );
}

/** Returns a function that does what `fn` does, with what it prints in colour. */
export function colorizeOutput<F extends AnyFunction>(fn: F, options?: ColorizeOutputOptions): F;
/** As the method decorator `@colorizeOutput`. */
export function colorizeOutput<F extends AnyFunction>(
  method: F,
  context: { readonly kind: 'method' },
): F;
/** As the method decorator `@colorizeOutput`, under `experimentalDecorators`. */
export function colorizeOutput<D extends PropertyDescriptor>(
  target: object,
  key: string | symbol,
  descriptor: D,
): D;
/** Makes a method decorator, as in `@colorizeOutput({ stdout: 'cyan' })`. */
export function colorizeOutput(options?: ColorizeOutputOptions): ColorizeOutputDecorator;
export function colorizeOutput(...args: unknown[]): unknown {
  const [first, second] = args;
  if (args.length <= 1 && typeof first !== 'function') {
    const styles = readStyles(first);
    return (...decorated: unknown[]) => apply(decorated, styles);
  }
  const decorating = args.length > 2 || isDecoratorContext(second);
  return apply(args, readStyles(decorating ? undefined : second));
}
