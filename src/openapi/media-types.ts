// Chooses the media types that the document lists for a route's body.

import { currentSettings } from '../engine/declaring/settings.ts';
import { ensure } from '../errors/definition-error.ts';
import { isJsonType } from '../formats/media-type.ts';
import type { RouteForm } from '../hono/route.ts';
import { JSON_TYPE } from './flat-values.ts';
import { settingsOf } from './routes.ts';

export const URL_ENCODED = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';

/** The option `mediaTypes`. */
export type MediaTypes = readonly string[] | 'preferred' | undefined;

export function hasFiles(forms: readonly RouteForm[]): boolean {
  return forms.some(({ plan }) => plan.entries.some((entry) => entry.files));
}

/** The media types in which a `fieldForm` takes its stored file as the whole body. */
export function rawTypesOf(forms: readonly RouteForm[]): string[] {
  const [form, ...others] = forms;
  const storage = others.length === 0 ? form?.plan.shape.storage : undefined;
  if (!form || !storage) return [];
  const types = storage.types ?? ['application/octet-stream'];
  return types.filter((type) => !takes(form, type) && type !== URL_ENCODED && type !== MULTIPART);
}

function takes(form: RouteForm, type: string): boolean {
  // For these two media types, OpenAPI can describe only an object with known keys.
  if (form.plan.definition.body && (type === URL_ENCODED || type === MULTIPART)) return false;
  const { parsers } = settingsOf(form);
  return !!(Object.hasOwn(parsers, type) ? parsers[type] : isJsonType(type) && parsers[JSON_TYPE]);
}

export function ensureMediaTypes(chosen: MediaTypes, forms: readonly RouteForm[]): void {
  if (chosen === undefined || chosen === 'preferred') return;
  ensure(Array.isArray(chosen) && chosen.length > 0, 'mediaTypes must be a list of media types, or "preferred".');
  const known = [currentSettings(), ...forms.map(settingsOf)].flatMap(({ parsers }) => Object.keys(parsers));
  for (const type of chosen)
    ensure(known.includes(type) || isJsonType(type), `mediaTypes has "${type}", which no parser reads.`);
}

/** `allowed` has the types that a header form lets pass, if it lists any. A body is never left without a type. */
export function mediaTypesOf(forms: readonly RouteForm[], chosen: MediaTypes, allowed: readonly string[]): string[] {
  const taken = (types: readonly string[]): string[] =>
    types.filter((type) => forms.every((form) => takes(form, type)));
  const narrowed = taken(allowed);
  const all = narrowed.length > 0 ? narrowed : taken(Object.keys(settingsOf(forms[0] as RouteForm).parsers));
  const raw = rawTypesOf(forms);
  if (chosen === undefined) return [...raw, ...all];
  if (chosen === 'preferred' && raw.length > 0) return raw;
  const listed =
    chosen === 'preferred' ? [] : taken(chosen).filter((type) => narrowed.length === 0 || all.includes(type));
  if (listed.length > 0) return [...raw, ...listed];
  const preferred = hasFiles(forms) ? [MULTIPART, JSON_TYPE] : [JSON_TYPE];
  return [...preferred.filter((type) => all.includes(type)), ...all].slice(0, 1);
}
