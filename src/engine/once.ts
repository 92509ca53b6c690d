import { after, Failure, type Outcome } from '../errors/failure.ts';
import type { Run } from './run.ts';

/** Does a piece of work once for each request and `owner`, however many list items ask for it. */
export function oncePerRequest(run: Run, owner: unknown, work: () => Outcome): Outcome {
  const { visit } = run;
  visit.shared ??= new Map();
  if (!visit.shared.has(owner)) visit.shared.set(owner, work());
  return after(visit.shared.get(owner), ownCopy);
}

/** A failure that several fields share is copied, because each parent adds to its path. */
export function ownCopy(outcome: Outcome): Outcome {
  return outcome instanceof Failure ? new Failure(outcome.faults.map((fault) => ({ ...fault }))) : outcome;
}
