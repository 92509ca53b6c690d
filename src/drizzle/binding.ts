import type { Definition } from '../engine/definition.ts';
import { ensure } from '../errors/definition-error.ts';
import type { ForeignKey, Model } from './model.ts';

/** A many-to-many relation: the junction table, and its keys to the form's row and to the chosen rows. */
export interface Junction {
  readonly model: Model;
  readonly owner: ForeignKey;
  readonly target: ForeignKey;
}

/** What ties a form class to its table. Subclasses inherit it with the rest of the definition. */
export interface Binding {
  readonly model: Model;
  readonly junctions: Readonly<Record<string, Junction>>;
  /** The program's messages for errors of the form as a whole, by code. */
  readonly formMessages: Readonly<Record<string, string>> | undefined;
}

export interface ModelDefinition extends Definition {
  readonly binding: Binding;
}

export function bindingOf(definition: Definition | undefined): Binding {
  const binding = (definition as ModelDefinition | undefined)?.binding;
  ensure(binding, 'Expected a class from ModelForm.define().', 'not_form');
  return binding;
}
