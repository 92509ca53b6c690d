// Lookups between which none of the program's code runs may as well be asked together. The first of them starts the others.

import { sharedState } from '../../engine/cleaning/once.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { ignore } from '../../objects.ts';

/** By what they ask, such as a queryset's origin: how to start each. */
export type Stretch = [topic: object | undefined, start: () => unknown][];

/** Those of a request that have not been started. */
const stretchesOf = (run: Run): Stretch[] => sharedState(run, stretchesOf, () => []);

/** Starts a stretch, and leaves those after it waiting. A failure is left for the field whose lookup it is. */
export function startFirst(run: Run, [first = [], ...later]: Stretch[]): Promise<unknown>[] {
  const started = first.flatMap(([, start]) => [start()].flat());
  // What has been asked is not asked again, and so can start no later stretch.
  stretchesOf(run).push(...later.map((each) => each.filter(([topic]) => !first.some(([own]) => own === topic))));
  return started.flatMap((each) => (each instanceof Promise ? each.catch(ignore) : []));
}

/** Starts the lookups that go with one which is about to be asked. */
export function askAhead(run: Run, topic: object): void {
  const index = stretchesOf(run).findIndex((stretch) => stretch.some(([each]) => each === topic));
  if (index >= 0) startFirst(run, stretchesOf(run).splice(0).slice(index));
}
