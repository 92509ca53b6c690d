// What Hono, and its RPC client, learn of a route from `apiForm` and `apiOperation`.
import type { TypedResponse } from 'hono';
import type { StatusCode } from 'hono/utils/http-status';
import type { FormOf } from '../engine/declaring/options.ts';
import type { At, IsUnion, OptionsOf, ValueOf } from '../engine/declaring/traits.ts';
import type { Holds } from '../engine/writing/writer.ts';
import type { DataWhen } from '../form/class-types.ts';
import type { EnvelopeIn, MetaOf, PartialInput, WireKey } from '../form/key-types.ts';
import type { Problem } from '../form/problem.ts';
import type { Serializable, Serialized } from '../form/response-types.ts';

/**
 * `Input<F>` or `Output<F>`, written so that it depends on the class alone. Hono's conditional types would copy one that
 * depends on the class's fields, and compare the copies. Only a single object can be written in this way.
 */
type Detached<F extends FormOf, S extends 'input' | 'output'> = F extends unknown
  ? unknown extends At<F, 'fields'>
    ? F['~types'][S]
    : true extends IsUnion<At<F, 'fields'>>
      ? F['~types'][S]
      : { [Key in keyof F['~types'][S]]: F['~types'][S][Key] }
  : never;

type Sent<F extends FormOf, IsPartial> = true extends IsPartial ? PartialInput<F> : Detached<F, 'input'>;

/** What a `StoredFileField` holds. */
type StoredHolds = Holds<'text', { readonly key: string }>;

type TakesFile<F> =
  ValueOf<F> extends Blob
    ? true
    : At<F, '~holds'> extends StoredHolds
      ? true
      : At<F, '~holds'> extends Holds<'list', Holds<'field', infer Item>>
        ? TakesFile<Item>
        : false;

/** What a field takes besides plain text: a file, or one text for a whole list. */
type Besides<F> = true extends TakesFile<F> ? 'file' : 'separator' extends keyof OptionsOf<F> ? 'joined' : never;

/** The keys of the fields whose `Besides` has `What`. */
type KeysTaking<F, What, Fields = At<F, 'fields'>> = {
  [Name in keyof Fields]: What extends Besides<Fields[Name]> ? WireKey<Name, MetaOf<F>> : never;
}[keyof Fields];

type Text<Value> = Value extends string ? Value : string;
type AsText<Value> = Value extends readonly unknown[] ? string[] : Text<Value>;

/** Hono's client writes a query from text alone. */
type QueryOf<F, Payload> = {
  [Key in keyof Payload]:
    | AsText<Exclude<Payload[Key], undefined>>
    | (Key extends KeysTaking<F, 'joined'> ? string : never);
};

/** The fields in an envelope have keys such as `filter[page]`. */
type FlatQuery<F, Payload, Envelope = EnvelopeIn<MetaOf<F>>> = Envelope extends string
  ? Bracketed<Envelope, QueryOf<F, At<Payload, Envelope>>>
  : QueryOf<F, Payload>;

type Bracketed<Envelope extends string, Content> = {
  [Key in keyof Content as `${Envelope}[${Key & (string | number)}]`]: Content[Key];
};

/** Hono's client writes one text for each path parameter, header and cookie. */
type TextsOf<Payload> = { [Key in keyof Payload]: Text<Exclude<Payload[Key], undefined>> };

/** Only the path knows the names of its parameters. Hono adds them unless a validator requires `param`. */
type TextsIn<From, Texts> = From extends 'param' ? { param?: Partial<Texts> } : Record<From & string, Texts>;

type Part = string | Blob;

/** An object, or a list of them, which a form body spreads over keys such as `songs[0][title]`. */
type IsNested<Value> = Value extends object ? (Value extends readonly (infer Item)[] ? IsNested<Item> : true) : false;

type PartOf<F, Key, Value> =
  Key extends KeysTaking<F, 'file'>
    ? Value extends readonly unknown[]
      ? Part[]
      : Part
    : AsText<Value> | (Key extends KeysTaking<F, 'joined'> ? string : never);

type PartsOf<F, Payload> = {
  [Key in keyof Payload as PartKey<Key, Payload[Key]>]: true extends IsNested<Payload[Key]>
    ? Part | Part[] | undefined
    : PartOf<F, Key, Exclude<Payload[Key], undefined>>;
};

type PartKey<Key, Value> = true extends IsNested<Value> ? `${Key & string}${string}` : Key;

/** A body as JSON. It does not forbid `form`, because Hono would then work out the form's parts for every route. */
export interface JsonBody<Payload> {
  /** Makes Hono's client require its argument, which it does only if some key is always required. Every object has `valueOf`. */
  valueOf(): unknown;
  json: Payload;
}

/** A body as a form. An optional `json` would add `undefined` to `InferRequestType<…>['json']`, and a pattern does not. */
export interface FormBody<F, Payload> {
  valueOf(): unknown;
  form: PartsOf<F, Payload>;
  [json: `json${string}`]: never;
}

/** A file as the whole body, which Hono's client takes in its option `init`. */
export interface RawBody {
  valueOf(): unknown;
  [json: `json${string}`]: never;
}

/** Hono's client makes a function for each member of a union, and none could be called. `NoInfer` keeps it whole. */
type BodyOf<F, Payload> = NoInfer<
  | JsonBody<Payload>
  | (At<F, '~holds'> extends Holds<'field', { readonly '~holds': StoredHolds }> ? RawBody : FormBody<F, Payload>)
>;

type Cleaned<F extends FormOf, IsPartial> = DataWhen<IsPartial, Detached<F, 'output'>>;

export type Validated<From, F extends FormOf, IsPartial> = From extends 'body'
  ? { in: BodyOf<F, Sent<F, IsPartial>>; out: { json: Cleaned<F, IsPartial> } }
  : From extends 'query'
    ? { in: { query: FlatQuery<F, Sent<F, IsPartial>> }; out: { query: Cleaned<F, IsPartial> } }
    : { in: TextsIn<From, TextsOf<Sent<F, IsPartial>>>; out: Record<From & string, Cleaned<F, IsPartial>> };

export type Refused<Answer, Status extends StatusCode> =
  | Extract<Awaited<Answer>, Response>
  | ([Awaited<Answer>] extends [Response]
      ? never
      : Response & TypedResponse<Problem, 400 | 413 | 415 | Status, 'json'>);

/** A response's form, list or `null`, with or without a description around it. */
type BodyIn<Declared> = Declared extends FormOf | readonly unknown[] | null
  ? Declared
  : Declared extends { readonly form: infer Body }
    ? Body
    : Declared extends { readonly content: object }
      ? never
      : null;

type ValueFor<Body> = Body extends readonly [infer F]
  ? readonly Serializable<F>[]
  : Body extends FormOf
    ? Serializable<Body>
    : null;

type AnswerWith<Body, Status extends StatusCode> = Body extends readonly [infer F extends FormOf]
  ? TypedResponse<Serialized<F>[], Status, 'json'>
  : Body extends FormOf
    ? TypedResponse<Serialized<Body>, Status, 'json'>
    : TypedResponse<null, Status, 'body'>;

type Answer<Responses, Status> = Status extends keyof Responses & StatusCode
  ? Response & AnswerWith<BodyIn<Responses[Status]>, Status>
  : never;

/** `c.var.respond`. A type parameter for the value lets an object literal have more keys. */
export type Respond<Responses> = <Status extends keyof Responses, Value extends ValueFor<BodyIn<Responses[Status]>>>(
  value: Value,
  status: Status,
) => Answer<Responses, Status>;
