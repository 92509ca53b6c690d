import { after, copyOf, Failure, type Outcome } from '../../errors/failure.ts';
import type { Run } from './run.ts';

/** Does a piece of work once for each request and `owner`, however many list items ask for it. */
export function oncePerRequest<T>(run: Run, owner: unknown, work: () => Outcome<T>): Outcome<T> {
  return after(sharedState(run, owner, work), ownCopy<T>);
}

/** What `owner` keeps for the length of one request. */
export function sharedState<T>(run: Run, owner: unknown, make: () => T): T {
  const { visit } = run;
  visit.shared ??= new Map();
  if (!visit.shared.has(owner)) visit.shared.set(owner, make());
  return visit.shared.get(owner) as T;
}

/** Copies a shared failure, because each field adds its own path to the faults. */
export function ownCopy<T>(outcome: T | Failure): T | Failure {
  return outcome instanceof Failure ? copyOf(outcome.faults) : outcome;
}
