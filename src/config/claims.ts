import type { Attachment, Settings } from '../logger/node';

/** What a config did to a logger, so that the next one can take it back. */
interface Claim {
  /** For each setting: its value before, and the config's. */
  readonly changes: ReadonlyMap<keyof Settings, readonly [unknown, unknown]>;
  readonly attachments: readonly Attachment[];
  /** It set what the logger does about crashes and signals. */
  readonly hasProcess: boolean;
}

// Kept among the settings: it lasts through `add` and `setLevel`, and ends with `createLogger`.
const CLAIM = Symbol('huelog.claim');
type Claimed = Settings & { readonly [CLAIM]?: Claim };

/** The settings with a config's changes, which `release` undoes. */
export function claim(
  settings: Claimed,
  changes: Partial<Settings>,
  attachments: readonly Attachment[] = [],
  hasProcess = false,
): Settings {
  const earlier = settings[CLAIM];
  const history = new Map(earlier?.changes);
  for (const key of Object.keys(changes) as (keyof Settings)[]) {
    const [before] = history.get(key) ?? [settings[key]];
    history.set(key, [before, changes[key]]);
  }
  const claimed: Claimed = {
    ...settings,
    ...changes,
    attachments: [...settings.attachments, ...attachments],
    [CLAIM]: {
      changes: history,
      attachments: [...(earlier?.attachments ?? []), ...attachments],
      hasProcess: hasProcess || Boolean(earlier?.hasProcess),
    },
  };
  return claimed;
}

/** The settings without what configs put there. What the program has changed since stays. */
export function release(claimed: Claimed): Settings {
  const { [CLAIM]: held, ...settings } = claimed;
  if (!held) return claimed;
  const undone = [...held.changes]
    .filter(([key, [, value]]) => settings[key] === value)
    .map(([key, [before]]) => [key, before]);
  return {
    ...settings,
    ...(Object.fromEntries(undone) as Partial<Settings>),
    attachments: settings.attachments.filter((one) => !held.attachments.includes(one)),
  };
}

export function claimsProcess(settings: Claimed): boolean {
  return settings[CLAIM]?.hasProcess ?? false;
}
