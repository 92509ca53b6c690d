export { apiForm } from './api-form.ts';
export { apiOperation } from './api-operation.ts';
// A program has no need to import these: see src/inferred-types.ts.
export type { Api, DefinedApiForm, DefinedApiOperation } from './define-api.ts';
export { defineApi } from './define-api.ts';
export type { FormBody, JsonBody, RawBody, Respond } from './route-types.ts';
