import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Strategy } from '../depth/strategy.js';
import { messageOf, ZFightError } from '../errors.js';

function isStrategy(value: unknown): value is Strategy {
  return typeof value === 'object' && value !== null && 'passes' in value;
}

async function loadPlugin(file: string): Promise<Strategy[]> {
  if (!existsSync(file)) throw new ZFightError('no such plugin file. Check the path.', { file });
  let exported: Record<string, unknown>;
  try {
    exported = await import(pathToFileURL(resolve(file)).href);
  } catch (error) {
    throw new ZFightError(`the plugin failed to load: ${messageOf(error)}`, { file });
  }
  const strategies = Object.values(exported).flat().filter(isStrategy);
  if (strategies.length > 0) return strategies;
  throw new ZFightError('exports no strategy. End it with: export default defineStrategy({ name, passes })', { file });
}

/** The strategies that these modules export. */
export async function loadPlugins(files: readonly string[]): Promise<Strategy[]> {
  return [...new Set((await Promise.all(files.map(loadPlugin))).flat())];
}
