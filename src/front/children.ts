import type { Scope } from '../route/scope';
import { ConfigError } from '../validation/config-error';
import { quote } from '../validation/suggest';
import { serialized, spreadOf } from '../values/instances';
import { isPlain } from '../values/kinds';
import type { Fields } from '../values/properties';

/** The fields that a child is made with. A plain object is read anew at each call, as in winston. */
export function fieldsOf(given: object | undefined): Fields {
  return isPlain(given) ? serialized(given) : spreadOf(given ?? {});
}

/** The scope at a dotted path below another. `make` makes those on the way that are not there yet. */
export function namedScope(
  from: Scope,
  path: string,
  make: (parent: Scope, name: string) => Scope,
): Scope {
  const parts = path.split('.');
  if (parts.includes('')) {
    throw new ConfigError(
      'name',
      `${quote(path)} has an empty part. Write a name such as "shop.db".`,
    );
  }
  return parts.reduce((parent, part) => {
    const named = (parent.named ??= new Map<string, Scope>());
    const name = parent.name === '' ? part : `${parent.name}.${part}`;
    const child = named.get(part) ?? make(parent, name);
    named.set(part, child);
    return child;
  }, from);
}

/**
 * The light scopes between a scope and its base, outermost first. `log.child({ id }).child('db')`
 * repeats them below `db`, so that the settings of `db` apply.
 */
export function lightScopes<Kind extends Scope>(scope: Kind): Kind[] {
  return (scope.lineage() as Kind[]).filter(({ fields }) => fields).reverse();
}
