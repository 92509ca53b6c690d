// Counts the round trips of routes on a local D1. Calls that are in flight together count as one.
import { join } from 'node:path';
import process from 'node:process';
import { setTimeout } from 'node:timers/promises';
import { drizzle } from 'drizzle-orm/d1';
import { environment, root } from '../../scripts/environment.ts';
import { STATEMENTS } from './tables.ts';

type Call = (...args: unknown[]) => Promise<unknown>;
type Prepared = Record<'all' | 'raw' | 'run' | 'first', Call> & { bind(...values: unknown[]): Prepared };

export interface D1 {
  prepare(sql: string): Prepared;
  batch(statements: Prepared[]): Promise<unknown>;
}

export async function openD1(): Promise<{ d1: D1; close(): Promise<void> }> {
  Object.assign(process.env, environment);
  const { getPlatformProxy } = await import('wrangler');
  const configPath = join(root, 'wrangler.toml');
  const { env, dispose } = await getPlatformProxy<{ DB: D1 }>({ configPath, persist: false, remoteBindings: false });
  return { d1: env.DB, close: dispose };
}

export interface Count {
  /** The longest chain of calls, each of which began after the one before had ended. */
  trips: number;
  statements: number;
}

function counting(d1: D1, count: Count): object {
  const send = async (statements: number, call: () => Promise<unknown>): Promise<unknown> => {
    const depth = count.trips + 1;
    count.statements += statements;
    const result = await setTimeout(5).then(call);
    count.trips = Math.max(count.trips, depth);
    return result;
  };
  const wrap = (own: Prepared): object => ({
    own,
    bind: (...values: unknown[]) => wrap(own.bind(...values)),
    ...Object.fromEntries(
      (['all', 'raw', 'run', 'first'] as const).map((name) => [name, () => send(1, () => own[name]())]),
    ),
  });
  return {
    prepare: (sql: string) => wrap(d1.prepare(sql)),
    batch: (list: { own: Prepared }[]) => send(list.length, () => d1.batch(list.map(({ own }) => own))),
  };
}

interface App {
  request(path: string, init: RequestInit, env: never): Response | Promise<Response>;
}

export type Counted = Record<'create' | 'change' | 'page', Count & { answer: unknown }>;

/** Creates an order with so many lines, changes it, and reads a page of 100. */
export async function countTrips(d1: D1, app: App, lines: number): Promise<Counted> {
  await d1.batch(STATEMENTS.map((sql) => d1.prepare(sql)));
  const send = async (method: string, path: string, body?: object): Promise<Count & { answer: unknown }> => {
    const count = { trips: 0, statements: 0 };
    const init = { method, headers: { 'Content-Type': 'application/json' }, body: body ? JSON.stringify(body) : null };
    const response = await app.request(path, init, { db: drizzle(counting(d1, count) as never) } as never);
    if (!response.ok) throw new Error(await response.text());
    return { answer: await response.json(), ...count };
  };
  const items = Array.from({ length: lines }, (_, index) => ({ productId: (index % 2) + 1, quantity: 1 }));
  const create = await send('POST', '/', {
    reference: 'A',
    customerId: 1,
    carrierId: 1,
    tags: ['gift', 'rush'],
    lines: items,
  });
  const changed = [
    ...items.map((item, index) => ({ ...item, id: index + 1, quantity: index + 1 })),
    { productId: 3, quantity: 1 },
  ];
  const change = await send('PUT', '/1', {
    reference: 'B',
    customerId: 2,
    carrierId: 2,
    tags: ['gift', 'late'],
    lines: changed,
  });
  const more = 'with recursive n (i) as (select 2 union all select i + 1 from n where i < 100)';
  await d1.batch(
    [
      `${more} insert into orders select i, 1, 'R' || i, 1 + i % 3, 1 + i % 2 from n`,
      `${more} insert into lines (orderId, productId, quantity) select i, 1 + i % 3, i from n`,
      `${more} insert into order_tags select i, 1 from n`,
    ].map((sql) => d1.prepare(sql)),
  );
  return { create, change, page: await send('GET', '/?limit=100') };
}
