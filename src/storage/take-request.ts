// Reads the request of a form that has stored files.

import type { Run } from '../engine/cleaning/run.ts';
import { addFailure } from '../engine/cleaning/run-errors.ts';
import type { Validate } from '../engine/cleaning/uploads.ts';
import type { Plan } from '../engine/declaring/plan.ts';
import { Failure } from '../errors/failure.ts';
import { hasStorage } from '../fields/file/stored.ts';
import type { Bytes } from '../formats/bytes.ts';
import { isJsonType, parseMediaType } from '../formats/media-type.ts';
import { getOwn, remember } from '../objects.ts';
import { ownParsers, type Parsed } from '../request/parsers.ts';
import { type Reading, readRequest } from '../request/read-request.ts';
import { Refusal } from '../request/refusal.ts';
import { Storing } from './storing.ts';
import { streamMultipart } from './stream-multipart.ts';
import { readRaw, streamRaw } from './stream-raw.ts';
import { Window } from './window.ts';

const MULTIPART = 'multipart/form-data';

const byPlan = new WeakMap<Plan, boolean>();

export function hasStoredFiles(plan: Plan): boolean {
  return remember(byPlan, plan, () => hasStorage(plan.shape));
}

async function read(run: Run, request: Request, reading: Reading): Promise<Parsed | Refusal | undefined> {
  const { essence, params } = parseMediaType(request.headers.get('content-type') ?? '');
  const parser: unknown = getOwn(reading.parsers, essence);
  const isEncoded = !/^(identity)?$/i.test(request.headers.get('content-encoding') ?? '');
  const body = request.bodyUsed || isEncoded ? null : (request.body as ReadableStream<Bytes> | null);
  const { storage } = run.plan.shape;
  if (storage instanceof Storing && !parser && !(parser === undefined && isJsonType(essence))) {
    const file = await (body && storage.streams ? streamRaw(request, body, storage, run) : readRaw(request, reading));
    return file && { data: file, textual: false };
  }
  if (!body || parser !== ownParsers[MULTIPART]) return readRequest(request, reading);
  const window = new Window(body);
  try {
    return await readRequest(request, { ...reading, readBody: () => streamMultipart(window, params, run) });
  } finally {
    window.cancel();
  }
}

async function readAndValidate(run: Run, request: Request, reading: Reading, validate: Validate): Promise<void> {
  try {
    const data = await read(run, request, reading).catch((error) => {
      if (error instanceof Refusal) return error;
      if (!(error instanceof Failure)) throw error;
      // The rest of the body is not read, so no other field can be judged.
      addFailure(run, error);
      run.phase = 'done';
      return undefined;
    });
    await validate(data);
  } finally {
    await run.visit.uploads?.settle(run);
  }
}

export function take(run: Run, request: Request, reading: Reading, validate: Validate): Promise<void> | undefined {
  return reading.source === 'body' && hasStoredFiles(run.plan)
    ? readAndValidate(run, request, reading, validate)
    : undefined;
}
