import { attempt, ZFightError } from '../../errors.js';
import { bytesOfCharacters } from '../../lists.js';
import { digest } from '../../scene/digest.js';
import { baseName, type FileReference, quote, type Source } from './source.js';

/** A file that a model names. `label` is its name for messages, and never an absolute path. */
export type Resource =
  { label: string; bytes: Uint8Array; path?: string } | { label: string; bytes?: undefined; problem: string };

/** A text that is the same only for the same image: by its bytes, or for a lost one by how its model names it. */
export function identityOf(source: Source, { label, bytes }: Resource): string {
  return bytes ? digest([bytes]) : `${label} of ${baseName(source.file)}`;
}

const unescaped = (uri: string): string => attempt(() => decodeURIComponent(uri)) ?? uri;

function readDataUri(uri: string): Resource {
  const label = 'in a data URI';
  const comma = uri.indexOf(',');
  const body = uri.slice(comma + 1);
  const base64 = /;base64$/i.test(uri.slice(0, Math.max(comma, 0)));
  const text = body.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  const binary = base64 ? attempt(() => atob(text)) : text;
  if (binary === undefined) return { label, problem: 'is not valid base64. Export the model again.' };
  return { label, bytes: bytesOfCharacters(binary) };
}

const plainPath = (name: string): string => name.replaceAll('\\', '/').replace(/^file:(\/\/)?/i, '');
const isOnNetwork = (name: string): boolean => /^[a-z][a-z0-9+.-]+:\/\//i.test(plainPath(name));
export const isAbsolute = (name: string): boolean => /^(\/|[a-z]:)/i.test(plainPath(name));

/** Exporters write the paths of their own machine, and the file then travels beside the model. */
const localName = (name: string): string => (isAbsolute(name) ? baseName(name) : plainPath(name));

/** Where a named file may lie, from the model's folder. The likeliest comes first. */
export function pathsOf({ name, folder }: FileReference): string[] {
  if (isOnNetwork(name)) return [];
  const local = localName(name);
  const whole = isAbsolute(name) ? [unescaped(plainPath(name))] : [];
  return [...new Set([folder + unescaped(local), folder + local, local, ...whole])];
}

/** Reads what a model names by a data URI or a path. `folder` is that of the naming file, from the model's. */
export async function findResource(source: Source, reference: string, folder = ''): Promise<Resource> {
  if (/^data:/i.test(reference)) return readDataUri(reference);
  if (isOnNetwork(reference)) {
    const label = quote(plainPath(reference));
    return { label, problem: 'is on a network, which is never read. Save it beside the model.' };
  }
  const label = quote(unescaped(localName(reference)));
  let problem: string | undefined;
  for (const candidate of pathsOf({ name: reference, folder })) {
    try {
      const bytes = await source.readResource?.(candidate);
      if (bytes) return { label, bytes, path: candidate };
    } catch (error) {
      if (!(error instanceof ZFightError)) throw error;
      // A path of another machine is simply missing here.
      if (!isAbsolute(reference) || baseName(candidate) === candidate) problem ??= error.problem;
    }
  }
  return { label, problem: problem ?? 'is missing. Put it beside the model, at that path.' };
}
