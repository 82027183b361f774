import type { Attachment, Settings } from '../../route/settings';

/** What a config did to a logger, so that the next one can take it back. */
interface Undo {
  /** For each setting: its value before, and the config's. */
  readonly changes: ReadonlyMap<keyof Settings, readonly [unknown, unknown]>;
  readonly attachments: readonly Attachment[];
  /** It set what the logger does about crashes and signals. */
  readonly hasProcess: boolean;
}

// Kept among the settings: it lasts through `add` and `setLevel`, and ends with `createLogger`.
const UNDO = Symbol('huelog.undo');
type Undoable = Settings & { readonly [UNDO]?: Undo };

/** The settings with a config's changes, which `undo` takes back. */
export function withUndo(
  settings: Undoable,
  changes: Partial<Settings>,
  attachments: readonly Attachment[] = [],
  hasProcess = false,
): Settings {
  const earlier = settings[UNDO];
  const history = new Map(earlier?.changes);
  for (const key of Object.keys(changes) as (keyof Settings)[]) {
    const [before] = history.get(key) ?? [settings[key]];
    history.set(key, [before, changes[key]]);
  }
  const undoable: Undoable = {
    ...settings,
    ...changes,
    attachments: [...settings.attachments, ...attachments],
    [UNDO]: {
      changes: history,
      attachments: [...(earlier?.attachments ?? []), ...attachments],
      hasProcess: hasProcess || Boolean(earlier?.hasProcess),
    },
  };
  return undoable;
}

/** The settings without what configs put there. What the program has changed since stays. */
export function undo(undoable: Undoable): Settings {
  const { [UNDO]: held, ...settings } = undoable;
  if (!held) return undoable;
  const undone = [...held.changes]
    .filter(([key, [, value]]) => settings[key] === value)
    .map(([key, [before]]) => [key, before]);
  return {
    ...settings,
    ...(Object.fromEntries(undone) as Partial<Settings>),
    attachments: settings.attachments.filter((one) => !held.attachments.includes(one)),
  };
}

export function hasProcessChanges(settings: Undoable): boolean {
  return settings[UNDO]?.hasProcess ?? false;
}
