import { type Fields, assignFields } from './properties';

/** `fields` and the errors, under the first free keys of `error`, `error2` and so on. */
export function withErrors(fields: Fields, errors: readonly Error[], name = 'error'): Fields {
  if (errors.length === 0) return fields;
  const all = assignFields({}, fields);
  const present = new Set(Object.values(all));
  let count = 1;
  for (const error of errors) {
    if (present.has(error)) continue;
    present.add(error);
    let key = name;
    while (Object.hasOwn(all, key)) key = `${name}${++count}`;
    all[key] = error;
  }
  return all;
}
