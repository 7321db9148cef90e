import { unlessRefused, ZFightError } from '../../errors.js';
import { findResource } from '../common/resources.js';
import { baseName, fail, type Source, warn } from '../common/source.js';
import { numberOf, type Statement, statementsOf, textOf, wordsOf } from '../common/statements.js';

/** A statement that names a texture, as `map_Kd` does. */
export interface TextureMap {
  path: string;
  /** The folder of the MTL file, from the model's. */
  folder: string;
  scale: number[];
  offset: number[];
  clamp: boolean;
}

/** What an MTL file says of one material. */
export interface MtlEntry {
  diffuse?: number[];
  dissolve?: number;
  transparency?: number;
  colorMap?: TextureMap;
  alphaMap?: TextureMap;
  emissive?: number[];
  emissiveMap?: TextureMap;
  /** Every other statement, by its keyword. */
  others: Map<string, string | TextureMap>;
}

const MAP_OPTION =
  /^-(?:([ost])((?:\s+[-+.\d][-+.,\de]*(?=\s)){1,3})|mm\s+\S+\s+\S+|(blend[uv]|bm|boost|cc|clamp|colorspace|imfchan|texres|type)\s+(\S+))\s+/i;

function finiteNumbers(source: Source, line: number, words: string[]): number[] {
  const numbers = words.map((word) => numberOf(source, line, word));
  if (numbers.length === 0 || !numbers.every(Number.isFinite)) {
    fail(source, `line ${line}`, 'expected finite numbers after the keyword. Correct or delete the line.');
  }
  return numbers;
}

function readMap(source: Source, statement: Statement, folder: string): TextureMap | undefined {
  const map: TextureMap = { path: '', folder, scale: [], offset: [], clamp: false };
  let { rest } = statement;
  for (let option = MAP_OPTION.exec(rest); option; option = MAP_OPTION.exec(rest)) {
    const [whole, vector, numbers, name, value] = option.map((group) => group?.toLowerCase());
    if (vector === 's' || vector === 'o') {
      map[vector === 's' ? 'scale' : 'offset'] = finiteNumbers(source, statement.line, numbers.trim().split(/\s+/));
    }
    if (name === 'clamp') map.clamp = value === 'on';
    rest = rest.slice(whole.length);
  }
  map.path = textOf({ ...statement, rest });
  return map.path ? map : undefined;
}

export const isMap = (keyword: string): boolean => /^(map_|(bump|disp|decal|norm|refl)$)/.test(keyword);

/** A statement that a model can be drawn without. A fault in it leaves it as text. */
export function otherValue(source: Source, statement: Statement, folder: string): string | TextureMap {
  const text = wordsOf(statement)
    .map((word) => (Number.isNaN(Number(word)) ? word : Number(word)))
    .join(' ');
  return (isMap(statement.keyword) && unlessRefused(() => readMap(source, statement, folder))) || text;
}

function readMtl(source: Source, bytes: Uint8Array, folder: string, entries: Map<string, MtlEntry>): void {
  let entry: MtlEntry = { others: new Map() };
  for (const statement of statementsOf(source, bytes)) {
    const { keyword, line } = statement;
    const words = wordsOf(statement).filter((word) => !/^(xyz|-halo)$/i.test(word));
    if (keyword === 'newmtl') {
      entry = { others: new Map() };
      entries.set(textOf(statement).normalize(), entry);
    } else if (keyword === 'kd' && !/^spectral/i.test(statement.rest)) {
      const [red, green = red, blue = red] = finiteNumbers(source, line, words.slice(0, 3));
      entry.diffuse = [red, green, blue];
    } else if (keyword === 'd') [entry.dissolve] = finiteNumbers(source, line, words.slice(0, 1));
    else if (keyword === 'tr') [entry.transparency] = finiteNumbers(source, line, words.slice(0, 1));
    else if (keyword === 'map_kd') entry.colorMap = readMap(source, statement, folder);
    else if (keyword === 'map_d') entry.alphaMap = readMap(source, statement, folder);
    else {
      const value = otherValue(source, statement, folder);
      const [red, green = red, blue = red] = words.map(Number);
      if (keyword === 'ke' && Number.isFinite(red + green + blue)) entry.emissive = [red, green, blue];
      else if (keyword === 'map_ke' && typeof value === 'object') entry.emissiveMap = value;
      else entry.others.set(keyword, value);
    }
  }
}

/** The files of `mtllib` statements. Each is one name, which may hold spaces, or a list of names. */
export async function* findLibraries(source: Source, statements: Iterable<string>) {
  const names = new Set(statements);
  for (const name of names) {
    const library = await findResource(source, name);
    const listed = library.bytes ? [] : name.split(/(?<=\.mtl"?)\s+/i);
    const folder = /^([/\\]|[a-z]+:)/i.test(name) ? '' : name.slice(0, name.length - baseName(name).length);
    if (listed.length > 1) for (const one of listed) names.add(one.replaceAll('"', ''));
    else yield { name, folder: folder.replaceAll('\\', '/'), library };
  }
}

/** `complete` is false where a file was not found. */
export async function readLibraries(
  source: Source,
  statements: Iterable<string>,
): Promise<{ entries: Map<string, MtlEntry>; complete: boolean }> {
  const entries = new Map<string, MtlEntry>();
  let complete = true;
  for await (const { folder, library } of findLibraries(source, statements)) {
    if (!library.bytes) {
      warn(source, `Material file ${library.label} ${library.problem} Its surfaces are drawn grey.`);
      complete = false;
      continue;
    }
    try {
      readMtl(source, library.bytes, folder, entries);
    } catch (error) {
      if (!(error instanceof ZFightError)) throw error;
      fail(source, `material file ${library.label}, ${error.place.where}`, error.problem);
    }
  }
  return { entries, complete };
}
