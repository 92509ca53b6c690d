import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { initTRPC } from '@trpc/server';
import { DateTimeField, Form, type Output } from 'fetch-api-forms';
import { compile } from 'fetch-api-forms/compile';
import { GeoJSONField } from 'fetch-api-forms/geojson';
import { ImageField } from 'fetch-api-forms/image';
import { RRuleField } from 'fetch-api-forms/rrule';
import { expectType } from './helpers.ts';

class Event extends Form.define({
  at: new DateTimeField(),
  poster: new ImageField({ required: false, validators: [(file) => file.image.width] }),
  repeats: new RRuleField(),
  place: new GeoJSONField({ types: ['Point'] }),
}) {}
declare const data: Output<typeof Event>;
expectType(data.poster?.image.width).toBe<number | undefined>();
expectType(data.repeats.all()).toBe<Date[]>();
expectType(data.place.coordinates).toBe<number[]>();
expectType(compile(Event)).toBe<typeof Event>();

export const standard: StandardSchemaV1 & StandardJSONSchemaV1 = Event;
expectType<StandardSchemaV1.InferInput<typeof Event>['at']>().toBe<string>();
initTRPC
  .create()
  .procedure.input(Event)
  .mutation(({ input }) => expectType(input.at).toBe<Date>());
