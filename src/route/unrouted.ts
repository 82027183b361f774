import { sizeOfCall } from '../interop/size';
import { Account, allAccounts } from '../pipeline/account';
import { onNestedDrop } from '../pipeline/nesting';
import { report } from '../pipeline/problems';
import type { Sink } from '../pipeline/sink';
import { allowanceOf } from '../process/allowance';
import { holdUntilExit } from '../process/exit';
import { type LossKind, loss, records } from '../process/report';
import { warn } from '../process/stderr';
import { Tally } from '../process/tally';
import type { Call } from '../record/call';
import type { Scope } from './scope';

const MOST_WAITING = 1000;

/** Why a record reaches no transport. `first` is told at once, if nothing else has told of it, and `all` with the count. */
const REASONS = {
  closed: { first: 'its logger is closed', all: 'for want of a transport' },
  full: {
    first: 'its logger has no transport, and holds all that it can',
    all: 'for want of a transport',
  },
  nested: { first: undefined, all: 'from nested log calls' },
  failed: { first: undefined, all: 'after errors in their log calls' },
  unknownLevel: { first: undefined, all: 'for want of a known level' },
};

const DROPPED: LossKind = ({ count, subject }) => `dropped ${records(count)} ${subject}`;

type Reason = keyof typeof REASONS;

/** The account of a logger's records that reach no transport. A flush shows it as the transport `none`. */
export class Unrouted extends Account {
  readonly name = 'none';
  dropped = 0;
  private readonly tallies = new Map<Reason, Tally>();

  constructor(private readonly scope: Scope) {
    super();
  }

  get backlog(): number {
    const { waiting = [], settings, retiring } = this.scope;
    // Calls that a first transport has been given stay for a tick, in case a second is added.
    const isServed = settings.attachments.some(({ only }) => !only) || retiring?.size;
    return isServed ? 0 : waiting.length;
  }

  /** Counts one record. Returns whether it is the first since the count was last told. */
  drop(reason: Reason): boolean {
    const { first, all } = REASONS[reason];
    let tally = this.tallies.get(reason);
    if (!tally) {
      tally = new Tally((count) => {
        if (count > 1 || !first)
          report(this.scope, loss(DROPPED, count, { subject: `in all, ${all}` }));
      });
      this.tallies.set(reason, tally);
    }
    const isFirst = tally.isEmpty;
    this.dropped++;
    this.noteDrops();
    tally.add();
    if (isFirst && first) report(this.scope, new Error(`dropped a record: ${first}`));
    return isFirst;
  }

  /** Keeps a call for the logger's first transport, if there is room. */
  hold(call: Call): void {
    const waiting = (this.scope.waiting ??= []);
    const allowance = allowanceOf(waiting);
    if (waiting.length === 0)
      warn('a logger has no transport. It holds its records until one is added.');
    if (waiting.length >= MOST_WAITING || allowance.isExceeded) return void this.drop('full');
    const frozen = call.freeze();
    waiting.push(frozen);
    allowance.add(sizeOfCall(frozen, allowance.counted));
    holdUntilExit(neverServed);
  }

  tellCounts(): void {
    for (const tally of this.tallies.values()) tally.settle();
  }

  /** At exit, no transport will come. */
  giveUp(): void {
    const count = this.backlog;
    if (count === 0) return;
    this.scope.waiting = undefined;
    this.dropped += count;
    report(this.scope, loss(DROPPED, count, { subject: 'at exit, as no transport was added' }));
  }
}

/** One for all loggers, since the exit would keep each in memory. */
const neverServed = {
  finishSync(): void {
    for (const account of allAccounts()) if (account instanceof Unrouted) account.giveUp();
  },
};

/** A light child shares the account of the logger that it was made from. */
export function unroutedOf({ base }: Scope): Unrouted {
  return (base.unrouted ??= new Unrouted(base)) as Unrouted;
}

onNestedDrop((call) => {
  // Not to the listeners, which may be what logs without end. They get the count later.
  if (unroutedOf(call.scope as Scope).drop('nested'))
    warn('dropped a record: log calls are made from within log calls without end');
});

/** The leaf of a logger with no transport. It keeps calls for the first one, as winston does, unless it is closed. */
export function noTransportSink(scope: Scope, floor: number): Sink {
  return {
    floor,
    write: (call) =>
      scope.settings.isClosed ? unroutedOf(scope).drop('closed') : unroutedOf(scope).hold(call),
  };
}
