import { LIMITS } from '../../scene/limits.js';
import { counted } from '../../words.js';
import { dataViewOf } from '../common/bytes.js';
import { checkCodePage } from '../common/code-page.js';
import { GLTF_1 } from '../common/foreign.js';
import { fail, type Source } from '../common/source.js';
import { decode } from '../common/text.js';

export const MAGIC = 0x46546c67;
export const JSON_CHUNK = 0x4e4f534a;
export const BINARY_CHUNK = 0x004e4942;

export const EXPORT_AS_2 = 'Export or convert it as glTF 2.0.';

function splitGlb(source: Source, bytes: Uint8Array, view: DataView): { text: Uint8Array; binary?: Uint8Array } {
  const cutShort = (at: number, needed: number): never => {
    const problem = `expected ${counted(needed, 'byte')}, but the file has ${bytes.length}`;
    return fail(source, `byte ${at}`, `${problem}. It is cut short or damaged: export or copy it again.`);
  };
  if (bytes.length < 20) cutShort(0, 20);
  const version = view.getUint32(4, true);
  if (version !== 2)
    fail(source, 'byte 4', `is GLB version ${version}, not 2. ${version === 1 ? GLTF_1 : EXPORT_AS_2}`);
  if (view.getUint32(16, true) !== JSON_CHUNK) fail(source, 'byte 16', 'expected a JSON chunk. Export the file again.');

  // Writers get the total at byte 8 wrong now and then, so only the chunks' own lengths are held to the file's.
  const chunkAt = (at: number): Uint8Array => {
    const end = at + 8 + view.getUint32(at, true);
    return end > bytes.length ? cutShort(at, end) : bytes.subarray(at + 8, end);
  };
  const text = chunkAt(12);
  for (const next of [20 + text.length, 20 + 4 * Math.ceil(text.length / 4)]) {
    if (next + 8 <= bytes.length && view.getUint32(next + 4, true) === BINARY_CHUNK)
      return { text, binary: chunkAt(next) };
  }
  const total = view.getUint32(8, true);
  return total > bytes.length ? cutShort(8, total) : { text };
}

/** The slow way, for text that was edited by hand or is broken: it allows comments, and finds the fault. */
async function parseLeniently(source: Source, text: string): Promise<unknown> {
  const { parse, printParseErrorCode } = await import('jsonc-parser');
  const errors: import('jsonc-parser').ParseError[] = [];
  let json: unknown;
  try {
    json = parse(text, errors, { allowTrailingComma: true });
  } catch {
    // The parser recurses, and throws only when the stack runs out.
    fail(source, undefined, 'is not valid JSON, and its brackets nest too deeply to say where. Export it again.');
  }
  if (errors.length === 0) return json;
  const { offset, error } = errors[0];
  const before = text.slice(0, offset);
  const line = before.length - before.replaceAll('\n', '').length + 1;
  const fault = printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&');
  const remedy = /\d,$/.test(before.slice(-2))
    ? 'If that is a decimal comma, write a point.'
    : 'Correct it there, or export the file again.';
  const where = `line ${line}, column ${offset - before.lastIndexOf('\n')}`;
  return fail(source, where, `is not valid JSON: ${fault.toLowerCase()}. ${remedy}`);
}

/** The JSON and the binary chunk of a .gltf or .glb file, told apart by content. */
export async function openContainer(
  source: Source,
  bytes: Uint8Array,
): Promise<{ json: unknown; text: string; isGlb: boolean; binary?: Uint8Array }> {
  const view = dataViewOf(bytes);
  const isGlb = bytes.length >= 4 && view.getUint32(0, true) === MAGIC;
  const { text, binary } = isGlb ? splitGlb(source, bytes, view) : { text: bytes, binary: undefined };
  if (text.length > LIMITS.jsonBytes) {
    fail(source, undefined, `has over the limit of ${counted(LIMITS.jsonBytes, 'byte')} of JSON. Export it as GLB.`);
  }
  // Some writers pad the chunk with zeros, not spaces.
  let end = text.length;
  while (isGlb && text[end - 1] === 0) end--;
  const { text: decoded, repair } = decode(text.subarray(0, end));
  if (repair) for (const [, name] of decoded.matchAll(/"name"\s*:\s*"([^"]*)/g)) checkCodePage(source, name, repair);
  if (!/^\s*[{/]/.test(decoded)) fail(source, undefined, `is neither GLB nor glTF's JSON. ${EXPORT_AS_2}`);
  try {
    return { json: JSON.parse(decoded), text: decoded, isGlb, binary };
  } catch {
    return { json: await parseLeniently(source, decoded), text: decoded, isGlb, binary };
  }
}
