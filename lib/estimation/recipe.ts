import type { Model } from "./model.js";

/** The settings of a built-in model, as plain data that survives JSON. */
export type ModelOptions = Readonly<Record<string, unknown>>;

/** How to build a built-in model again: on a worker thread, or from a saved fit. */
export interface Recipe {
  /** The model's name in the registry. */
  readonly name: string;
  readonly options: ModelOptions;
}

// Kept beside the model and not on it, so that an altered copy is not mistaken for the original.
const recipes = new WeakMap<Model, Recipe>();

/** Records how `model` was built. Spell out defaults in `options`, so that a saved fit outlives a change of them. */
export function withRecipe<M extends Model>(model: M, name: string, options: ModelOptions): M {
  recipes.set(model, { name, options });
  return Object.freeze(model);
}

/** Undefined for a model that a user wrote or altered. */
export function recipeOf(model: Model): Recipe | undefined {
  return recipes.get(model);
}
