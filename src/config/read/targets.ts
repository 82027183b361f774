// Python's QueueHandler and MemoryHandler write nothing themselves: they hand records to other handlers.
import { ConfigError } from '../../validation/config-error';
import { type Handler, type Sections, readHandlerList } from './handlers';
import { type LevelValue, readLevel } from './levels';
import type { Problems } from './problems';

/** A program can register a class of its own under the same name. */
const isBuiltIn = (handler: Handler, type: 'queue' | 'memory'): boolean =>
  handler.type === type && !handler.transport && !handler.maker;

function queueTargets({ options }: Handler, sections: Sections, problems: Problems): Handler[] {
  const targets = readHandlerList(
    'handlers',
    (options.handlers ?? []) as unknown[],
    sections,
    problems,
  );
  if (!targets.some((target) => isBuiltIn(target, 'queue'))) return targets;
  throw new ConfigError('handlers', "names a queue. List that one's handlers instead.");
}

/**
 * Nothing is held back, since a crash could lose it and the transports batch their own writes. So
 * the keys that say when to flush are only checked.
 */
function memoryTargets({ options }: Handler, sections: Sections, problems: Problems): Handler[] {
  const { target, flushLevel = 0 } = options;
  problems.mapped(() => 'flushLevel').at('', () => readLevel(flushLevel as LevelValue));
  return readHandlerList(
    '',
    [target],
    sections,
    problems.mapped(() => 'target'),
  );
}

function refuseLoop(way: readonly Handler[], checked: Set<Handler>, problems: Problems): void {
  const handler = way[way.length - 1];
  if (checked.has(handler)) return;
  for (const target of handler.targets ?? []) {
    if (way.includes(target)) {
      const loop = [...way.slice(way.indexOf(target)), target].map(({ name }) => name).join(' -> ');
      problems.add(
        new ConfigError(
          `handlers.${handler.name}.${handler.type === 'memory' ? 'target' : 'handlers'}`,
          `leads in a circle: ${loop}. Name a handler that writes, such as a file.`,
        ),
      );
    } else refuseLoop([...way, target], checked, problems);
  }
  checked.add(handler);
}

/** Connects each queue and each MemoryHandler to the handlers behind it. */
export function linkTargets(sections: Sections, problems: Problems): void {
  const handlers = [...sections.handlers.values()].filter((one) => one !== undefined);
  for (const handler of handlers) {
    problems.at(`handlers.${handler.name}`, (inner) => {
      if (isBuiltIn(handler, 'queue')) handler.targets = queueTargets(handler, sections, inner);
      if (isBuiltIn(handler, 'memory')) handler.targets = memoryTargets(handler, sections, inner);
    });
  }
  const checked = new Set<Handler>();
  for (const handler of handlers) refuseLoop([handler], checked, problems);
}
