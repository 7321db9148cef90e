// Which files belong to the model that an output is about to replace, and to no other.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../errors.js';
import { referencesOf } from '../formats/editors.js';
import { formatOf } from '../formats/table.js';
import { contentOf } from './beside.js';
import { diskHost, pathsNamed } from './model-files.js';
import { folderOf, follow, identityOf, statOf } from './paths.js';

/** The identities of the files that a model names. A file that no loader would open names none. */
async function namedBy(model: string): Promise<string[]> {
  const bytes = formatOf(model)?.noteReferences && contentOf(model);
  if (!bytes) return [];
  const readResource = await diskHost(join(folderOf(model), '..')).resourcesOf(model);
  const references = await referencesOf(model, bytes, readResource).catch(() => []);
  return (await pathsNamed(model, references)).map(identityOf);
}

const entriesOf = (folder: string): string[] =>
  (attempt(() => readdirSync(folder)) ?? []).map((name) => join(folder, name));

/** What the other models name: those in the output's folder, and one level above and below it. */
async function namedByNeighbours(output: string): Promise<Set<string>> {
  const own = follow(output).target;
  const folder = follow(folderOf(output)).target;
  const inside = entriesOf(folder);
  const below = inside.filter((path) => statOf(path)?.isDirectory()).flatMap(entriesOf);
  const named = new Set<string>();
  for (const path of [...inside, ...below, ...entriesOf(join(folder, '..'))]) {
    if (formatOf(path) && follow(path).target !== own) for (const file of await namedBy(path)) named.add(file);
  }
  return named;
}

/** Returns a test for the files that nothing needs once `output` is replaced. */
export function filesOnlyOf(output: string): (path: string) => Promise<boolean> {
  let own: Promise<Set<string>> | undefined;
  let others: Promise<Set<string>> | undefined;
  return async (path) => {
    own ??= namedBy(output).then((files) => new Set(files));
    if (!(await own).has(identityOf(path))) return false;
    others ??= namedByNeighbours(output);
    return !(await others).has(identityOf(path));
  };
}
