export { apiForm } from './api-form.ts';
export { apiOperation } from './api-operation.ts';
