import { readdirSync, readFileSync } from 'node:fs';
import { sha256 } from '../common/hash.ts';

/** Raise this whenever a file here changes. A build leaves alone the views that a higher revision has applied. */
export const VIEWS_REVISION = 5;

export interface ViewFile {
  name: string;
  source: string;
  digest: string;
}

export interface Views {
  revision: number;
  files: ViewFile[];
}

/** The SQL files beside this one. Each defines the view or function of its name. */
export function loadViews(folder = new URL('../views/', import.meta.url)): Views {
  const names = readdirSync(folder).flatMap((file) => file.match(/^(\w+)\.sql$/)?.[1] ?? []);
  const files = names.map((name) => {
    // A checkout on Windows may have other line ends, and is the same revision.
    const source = readFileSync(new URL(`${name}.sql`, folder), 'utf8').replaceAll('\r\n', '\n');
    return { name, source, digest: sha256(source) };
  });
  return { revision: VIEWS_REVISION, files };
}

/** Puts each file after those that it names, such as reporting.time_zone. */
export function inDependencyOrder(files: ViewFile[]): ViewFile[] {
  const visited = new Set<ViewFile>();
  const visit = (file: ViewFile): ViewFile[] => {
    if (visited.has(file)) return [];
    visited.add(file);
    const named: string[] = file.source.replace(/--.*/g, '').match(/(?<=\b(reporting|pipeline)\.)\w+/g) ?? [];
    return [...files.filter(({ name }) => named.includes(name)).flatMap(visit), file];
  };
  return files.flatMap(visit);
}
