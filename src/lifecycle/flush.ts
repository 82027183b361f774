import { clearTimeout, setTimeout } from 'node:timers';
import { type Account, type Progress, allAccounts, takeOrphanedDrops } from '../pipeline/account';
import { outputOf } from '../pipeline/output';
import { afterWaitingCalls } from '../pipeline/nesting';
import { writeAllRepeats } from '../pipeline/wrappers/throttle';
import { LAST_FLUSH_MS, restoreSigterm } from '../process/signals';
import { LONGEST_TIMER } from '../transports/network/backoff';
import { defineOptions } from '../validation/options';
import type { Scope } from '../route/scope';
import { reachOf, tree } from '../route/reach';

/** The options of `flush` and `shutdown`. */
export interface FlushOptions {
  /** How long to wait, in milliseconds or as a duration such as `'2s'`. Default: 5000. */
  timeout?: number | string;
}

/** What `flush` and `shutdown` found. */
export interface FlushResult {
  /** True if every record is written or accepted, and none was dropped since the last flush. */
  ok: boolean;
  /** The transports that fell short: the records that they still hold, and those that they dropped. */
  unfinished: { transport: string; pending: number; dropped: number }[];
}

const DEFAULT_TIMEOUT_MS = 5000;

const flushOptions = defineOptions<{ timeout?: number }>(({ duration }) => ({
  timeout: duration(0, Infinity),
}));

/**
 * Checks the options of `flush` and `shutdown`, and gives their timeout.
 * @internal
 */
export function timeoutOf(options?: FlushOptions): number {
  return flushOptions.parse(options).timeout ?? DEFAULT_TIMEOUT_MS;
}

/** One account's part in a flush. */
interface Part extends Progress {
  /** The drops that it had shown when the flush began, so that flushes which overlap say the same. */
  shown: number;
}

const partOf = (account: Account): Part => ({
  shown: account.shown,
  pending: () => account.backlog,
});

async function drain(accounts: Account[], timeout: number): Promise<Map<Account, Part>> {
  const parts = new Map(accounts.map((one) => [one, partOf(one)]));
  let timer: NodeJS.Timeout | undefined;
  // node:timers, which a test's fake timers leave alone.
  const deadline = new Promise(
    (resolve) => (timer = setTimeout(resolve, Math.min(timeout, LONGEST_TIMER))),
  );
  const drained = afterWaitingCalls(() => {
    writeAllRepeats();
    // Within a log call, the counts are waiting in their turn.
    return afterWaitingCalls(() => Promise.all(accounts.map((one) => one.drain?.(parts.get(one)))));
  });
  await Promise.race([drained.then(restoreSigterm), deadline]);
  clearTimeout(timer);
  return parts;
}

function shortfalls(accounts: Account[], parts: Map<Account, Part>): FlushResult['unfinished'] {
  const found = accounts.map((account) => {
    const { shown, pending } = parts.get(account) ?? partOf(account);
    account.markShown();
    return { transport: account.name, pending: pending(), dropped: account.dropped - shown };
  });
  return found.filter(({ pending, dropped }) => pending + dropped > 0);
}

const resultOf = (unfinished: FlushResult['unfinished']): FlushResult => ({
  ok: unfinished.length === 0,
  unfinished,
});

/** The accounts of what a logger's records reach or have reached, and those of its named descendants. */
function accountsOf(scope: Scope): Account[] {
  const [family, lineage] = [scope.family(), scope.lineage()];
  const attachments = [
    ...family.flatMap(({ settings }) => settings.attachments),
    ...reachOf(scope).transports,
    // The root gives up its default console without closing it.
    ...(tree.console && lineage.at(-1) === tree.root ? [tree.console] : []),
  ];
  const related = [...family, ...lineage];
  const transports = [
    ...attachments.map(({ transport }) => transport),
    ...related.flatMap(({ retiring = [] }) => [...retiring]),
  ];
  const unrouted = related.flatMap((one) => one.unrouted ?? []);
  return [...new Set([...transports.map(outputOf), ...unrouted])];
}

/** @internal */
export async function flushLogger(scope: Scope, options?: FlushOptions): Promise<FlushResult> {
  const accounts = accountsOf(scope);
  const unfinished = shortfalls(accounts, await drain(accounts, timeoutOf(options)));
  for (const user of [...scope.family(), ...scope.lineage()])
    for (const transport of user.retiring ?? []) outputOf(transport).retire(user);
  return resultOf(unfinished);
}

/**
 * The last flush. By its end, the listeners have also been told every count.
 * @internal
 */
export async function flushEverything(timeout: number): Promise<FlushResult> {
  const parts = await drain(allAccounts(), timeout);
  for (const account of allAccounts()) account.tellCounts();
  const unfinished = shortfalls(allAccounts(), parts);
  for (const [transport, dropped] of takeOrphanedDrops())
    unfinished.push({ transport, pending: 0, dropped });
  return resultOf(unfinished);
}

// huelog's own flushes. Nobody reads their result, so they leave the drops for the program's next one.

/** @internal */
export async function drainLogger(scope: Scope): Promise<void> {
  await drain(accountsOf(scope), DEFAULT_TIMEOUT_MS);
}

/** @internal */
export async function drainEverything(): Promise<void> {
  await drain(allAccounts(), LAST_FLUSH_MS);
}
