import type { Dict } from '../objects.ts';
import { type Language, type Message, wordMessage } from './catalogue.ts';

export type Path = (string | number)[];

/** One thing that is wrong with the data. */
export interface FormError {
  code: string;
  message: string;
  /** Field names, list indexes and dictionary keys; `'$body'` stands for a form as a whole. */
  path: Path;
  params?: Record<string, unknown>;
}

/** An error on its way up: each parent adds to its path, and it is worded once, at the end. */
export interface Fault {
  code: string;
  message: Message | string;
  path: Path;
  params: Dict | undefined;
  /** Set if a part of a field has worded it, so that the field's own `errorMessages` leave it alone. */
  worded?: true;
}

/** Returned in place of a value, so that invalid data costs no exception. */
export class Failure {
  declare readonly faults: Fault[];

  constructor(faults: Fault[]) {
    this.faults = faults;
  }
}

/** What a cleaning step gives: a value, a `Failure`, or a promise of either. */
export type Outcome<T = unknown> = T | Failure | Promise<T | Failure>;

export const BODY = '$body';

export function fail(message: Message, params?: Dict, path: Path = []): Failure {
  return new Failure([{ code: message[0], message, path, params }]);
}

/** Adds a failure to those so far, under `key` if there is one. */
export function gather(sofar: Failure | undefined, failure: Failure, key?: string | number): Failure {
  for (const fault of failure.faults) {
    if (key !== undefined) fault.path = [key, ...fault.path];
    sofar?.faults.push(fault);
  }
  return sofar ?? failure;
}

/** Each parent adds to the paths of a failure, so one that is used again must be copied. */
export function copyOf(faults: readonly Fault[]): Failure {
  return new Failure(faults.map((fault) => ({ ...fault, path: [...fault.path] })));
}

/** True for an outcome that is not a value (yet). */
export function isUnsettled<T>(outcome: Outcome<T>): outcome is Failure | Promise<T | Failure> {
  return typeof outcome === 'object' && (outcome instanceof Failure || outcome instanceof Promise);
}

/** Continues with the value or the failure: at once, unless the outcome is a promise. */
export function after<T, Next>(outcome: Outcome<T>, next: (settled: T | Failure) => Outcome<Next>): Outcome<Next> {
  return outcome instanceof Promise ? outcome.then(next) : next(outcome);
}

/** Continues with the value, and lets a failure through. */
export function onValue<T, Next>(outcome: Outcome<T>, next: (value: T) => Outcome<Next>): Outcome<Next> {
  return after<T, Next>(outcome, (settled) => (settled instanceof Failure ? settled : next(settled)));
}

export function toFormError({ code, message, path, params }: Fault, language: Language): FormError {
  const text = wordMessage(message, params, language);
  return params ? { code, message: text, path, params } : { code, message: text, path };
}
