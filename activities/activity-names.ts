import type { Resource } from '../resources/index.ts';
import * as loaders from './loaders.ts';
import type { Loader } from './paging/loader.ts';

type CamelCase<Name> = Name extends `${infer First}_${infer Rest}` ? CamelCase<`${First}${Capitalize<Rest>}`> : Name;
export type LoadActivityName = CamelCase<`load_${Resource}`>;

/** Such as loadSuperChats for super_chats. */
export const activityNameOf = (resource: Resource) =>
  `load_${resource}`.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()) as LoadActivityName;

/** This fails to compile if a resource has no loader. */
const LOADERS: Record<LoadActivityName, Loader> = loaders;
export const loaderFor = (resource: Resource): Loader => LOADERS[activityNameOf(resource)];
