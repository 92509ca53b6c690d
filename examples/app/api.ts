import { defineApi } from 'fetch-api-forms/hono';
import type { Context } from 'hono';
import type { Storage } from './storage.ts';

export type Env = { Bindings: Storage };

export const { apiForm, apiOperation } = defineApi({ extras: (c: Context<Env>) => c.env });
