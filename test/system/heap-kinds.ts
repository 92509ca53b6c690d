import * as f from 'fetch-api-forms';
import { RRuleField } from 'fetch-api-forms/rrule';

const object = (fields) => new f.FormField({ form: f.Form.define(fields) });
const defaults = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`n${index}`, new f.IntegerField({ default: 1 })]));

/** Values that take far more memory than their JSON, each with that JSON. */
export const KINDS = {
  durations: [new f.DurationField(), '1'],
  dates: [new f.DateField(), '"2024-1-1"'],
  times: [new f.TimeField(), '"1:1"'],
  instants: [new f.DateTimeField(), '"2024-1-1 1:1"'],
  'long numbers': [new f.DecimalField(), '1e300'],
  'long integers': [new f.BigIntegerField(), '9007199254740993'],
  files: [new f.FileField(), '"QQ"'],
  rules: [new RRuleField(), '"FREQ=DAILY"'],
  'objects with a default': [object(defaults(1)), '{}'],
  'objects with many defaults': [object(defaults(16)), '{}'],
  'objects with a default time': [object({ at: new f.TimeField({ default: '1:1' }) }), '{}'],
};
