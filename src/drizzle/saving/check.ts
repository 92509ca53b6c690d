import { sharedState } from '../../engine/once.ts';
import type { Run } from '../../engine/run.ts';
import { Failure, type Outcome } from '../../errors/failure.ts';
import { type Claim, claimsOf, faultOf, findTaken, type Seen } from './unique.ts';
import { type Write, withDescendants } from './write.ts';

/** The unique checks of one request. Model forms in a list of any kind share their queries through it. */
class Checks {
  readonly #seen: Seen = new Map();
  #claims: Claim[][] = [];
  #deleted: Write[][] = [];
  #next: Promise<Set<Claim>> | undefined;

  add(run: Run, claims: Claim[], deleted: Write[]): Promise<Set<Claim>> {
    this.#claims.push(claims);
    this.#deleted.push(deleted);
    // A nested form waits for a turn of the event loop, so that its siblings can join in.
    this.#next ??= new Promise<void>((resolve) => (run.parent ? setTimeout(resolve) : resolve())).then(() => {
      const found = findTaken(run.extras, this.#claims.flat(), this.#deleted.flat(), this.#seen);
      [this.#claims, this.#deleted, this.#next] = [[], [], undefined];
      return found;
    });
    return this.#next;
  }
}

/** Checks the unique constraints of what a form would save. It asks the database only if there is something to ask. */
export function checkUnique(run: Run, roots: Write[]): Outcome<undefined> {
  if (run.failure && run.isFull(run.failure)) return undefined;
  const failed = run.failure && new Set(run.failure.faults.map((fault) => fault.path[0]));
  const writes = withDescendants(roots);
  const claims = writes.flatMap((write) => claimsOf(write, write.path.length === 0 ? failed : undefined));
  if (claims.length === 0) return undefined;
  const checks = sharedState(run, Checks, () => new Checks());
  return checks
    .add(
      run,
      claims,
      writes.filter((write) => write.action === 'delete'),
    )
    .then((taken) => failureOf(claims.filter((claim) => taken.has(claim))));
}

export function failureOf(taken: Claim[]): Failure | undefined {
  return taken.length > 0 ? new Failure(taken.map(({ write, keys }) => faultOf(write, keys))) : undefined;
}
