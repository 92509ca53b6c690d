// What Hono, and its RPC client, learn of a route from `apiForm`.
import type { TypedResponse } from 'hono';
import type { StatusCode } from 'hono/utils/http-status';
import type { FormOf } from '../engine/options.ts';
import type { At } from '../engine/traits.ts';
import type { DataWhen } from '../form/class-types.ts';
import type { Side } from '../form/data-types.ts';
import type { Problem } from '../form/problem.ts';

type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

/**
 * `Input<F>` or `Output<F>`, written so that it depends on the class alone. Hono's conditional types would copy one that
 * depends on the class's fields, and compare the copies. Only a single object can be written in this way.
 */
type Detached<F extends FormOf, S extends Side> = F extends unknown
  ? unknown extends At<F, 'fields'>
    ? F['~types'][S]
    : true extends IsUnion<At<F, 'fields'>>
      ? F['~types'][S]
      : { [Key in keyof F['~types'][S]]: F['~types'][S][Key] }
  : never;

type AsText<Value> = Value extends readonly unknown[] ? string[] : Value extends string ? Value : string;

/** Hono's client writes a query from text alone. */
type QueryOf<Payload> = { [Key in keyof Payload]: AsText<Exclude<Payload[Key], undefined>> };

export type Validated<From, F extends FormOf, IsPartial> = From extends 'query'
  ? {
      in: { query: QueryOf<DataWhen<IsPartial, Detached<F, 'input'>>> };
      out: { query: DataWhen<IsPartial, Detached<F, 'output'>> };
    }
  : {
      in: { json: DataWhen<IsPartial, Detached<F, 'input'>> };
      out: { json: DataWhen<IsPartial, Detached<F, 'output'>> };
    };

export type Refused<Answer, Status extends StatusCode> =
  | Extract<Awaited<Answer>, Response>
  | ([Awaited<Answer>] extends [Response]
      ? never
      : Response & TypedResponse<Problem, 400 | 413 | 415 | Status, 'json'>);
