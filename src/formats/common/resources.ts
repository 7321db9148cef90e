import { attempt, ZFightError } from '../../errors.js';
import { bytesOfCharacters } from '../../lists.js';
import { digest } from '../../scene/digest.js';
import { baseName, quote, type Source } from './source.js';

/** A file that a model names. `label` is its name for messages, and never an absolute path. */
export type Resource = { label: string; bytes: Uint8Array } | { label: string; bytes?: undefined; problem: string };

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

/** Reads what a model names by a data URI or a path. `folder` is that of the naming file, from the model's. */
export async function findResource(source: Source, reference: string, folder = ''): Promise<Resource> {
  if (/^data:/i.test(reference)) return readDataUri(reference);
  const path = reference.replaceAll('\\', '/').replace(/^file:(\/\/)?/i, '');
  if (/^[a-z][a-z0-9+.-]+:\/\//i.test(path)) {
    return { label: quote(path), problem: 'is on a network, which is never read. Save it beside the model.' };
  }
  // Exporters write the paths of their own machine, and the file then travels beside the model.
  const absolute = /^(\/|[a-z]:)/i.test(path);
  const name = absolute ? baseName(path) : path;
  const label = quote(unescaped(name));
  const candidates = [folder + unescaped(name), folder + name, name];
  if (absolute) candidates.push(unescaped(path));

  let problem: string | undefined;
  for (const candidate of new Set(candidates)) {
    try {
      const bytes = await source.readResource?.(candidate);
      if (bytes) return { label, bytes };
    } catch (error) {
      if (!(error instanceof ZFightError)) throw error;
      // A path of another machine is simply missing here.
      if (!absolute || baseName(candidate) === candidate) problem ??= error.problem;
    }
  }
  return { label, problem: problem ?? 'is missing. Put it beside the model, at that path.' };
}
