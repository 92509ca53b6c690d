import type { Run } from '../engine/cleaning/run.ts';
import { errorsOf } from '../engine/cleaning/run-errors.ts';
import { wordMessage } from '../errors/catalogue.ts';
import type { FormError, Path } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { bigintAsText, shorten } from '../objects.ts';
import { sentPath } from './sent-path.ts';
import { phraseOf } from './status-phrases.ts';

/** An RFC 9457 problem document. */
export interface Problem {
  type: string;
  title: string;
  status: number;
  detail: string;
  /** Each `pointer` is an RFC 6901 pointer, as a URI fragment, to the value as the client sent it. */
  errors: (FormError & { pointer: string })[];
  /** The part of the request that the pointers lead into, where that is not the body. */
  source?: 'query' | 'param' | 'header' | 'cookie';
  /** Present when there were more errors than `maxErrors`. */
  truncated?: true;
}

// Without this bound, one long key would come back twice in each of the errors below it.
const LONGEST_KEY = 200;

function toPointer(path: Path): string {
  let pointer = '#';
  for (const key of path.map(String)) {
    if (key.length > LONGEST_KEY || !key.isWellFormed()) break;
    pointer += `/${encodeURI(key.replaceAll('~', '~0').replaceAll('/', '~1')).replaceAll('#', '%23')}`;
  }
  return pointer;
}

export function toProblem(run: Run): Problem {
  const { settings, language } = run;
  const errors = errorsOf(run).map((error) => ({
    ...error,
    path: error.path.map((key) => (typeof key === 'string' && key.length > LONGEST_KEY ? shorten(key) : key)),
    pointer: toPointer(sentPath(run, error.path)),
  }));
  const { refusal } = run.visit;
  const status = refusal?.status ?? settings.invalidStatus;
  const count = new Set(errors.map((error) => error.pointer)).size;
  const problem: Problem = {
    type: settings.problemType,
    title: phraseOf(status),
    status,
    detail: (refusal && errors[0]?.message) || wordMessage(messages.summary, { count }, language),
    errors,
  };
  const { source = 'body' } = run.options;
  if (source !== 'body') problem.source = source;
  if (run.failure && run.failure.faults.length > settings.maxErrors) {
    problem.detail += ` ${wordMessage(messages.cutShort, { max: errors.length }, language)}`;
    problem.truncated = true;
  }
  return problem;
}

export function toProblemResponse(problem: Problem, { language, visit }: Run): Response {
  return new Response(JSON.stringify(problem, bigintAsText), {
    status: problem.status,
    headers: {
      'Content-Type': 'application/problem+json',
      'Content-Language': language.tag,
      Vary: 'Accept-Language',
      ...visit.refusal?.headers,
    },
  });
}
