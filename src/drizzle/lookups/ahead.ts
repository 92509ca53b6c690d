// A stretch is a group of lookups with none of the program's code between them. When one is needed, they all start.

import { sharedState } from '../../engine/cleaning/once.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { ignore } from '../../objects.ts';

/** Each lookup has a topic that identifies it, such as a queryset's origin, and a function that starts it. */
export type Stretch = [topic: object | undefined, start: () => unknown][];

/** The stretches of a request that have not been started. */
const stretchesOf = (run: Run): Stretch[] => sharedState(run, stretchesOf, () => []);

/** Starts the first stretch, and queues the others. An error is ignored here, and reported by the field that needs the lookup. */
export function startFirst(run: Run, [first = [], ...later]: Stretch[]): Promise<unknown>[] {
  const started = first.flatMap(([, start]) => [start()].flat());
  // A topic that has just been started is not queried again, so it is taken out of the later stretches.
  stretchesOf(run).push(...later.map((each) => each.filter(([topic]) => !first.some(([own]) => own === topic))));
  return started.flatMap((each) => (each instanceof Promise ? each.catch(ignore) : []));
}

/** Called just before a query: starts the rest of the stretch that has this topic. */
export function askAhead(run: Run, topic: object): void {
  const index = stretchesOf(run).findIndex((stretch) => stretch.some(([each]) => each === topic));
  if (index >= 0) startFirst(run, stretchesOf(run).splice(0).slice(index));
}
