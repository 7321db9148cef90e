// What `capture` was pointed at: a URL, or a local page.

import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { attempt, ZFightError } from '../errors.js';
import { statOf } from './paths.js';

export interface PageAddress {
  /** For messages: it has no password, query string or fragment. */
  shown: string;
  /** For the names of files. */
  stem: string;
  /** Whole, or for a local page from the folder that is served. */
  url: string;
  folder?: string;
  /** The local page's file, and those that have been served to it. */
  inputs: Set<string>;
}

const LOCAL_HOST = /^(localhost|127\.0\.0\.1|\[::1])(:\d+)?([/?#]|$)/i;

export const isUrl = (text: string): boolean => /^https?:\/\//i.test(text) || (LOCAL_HOST.test(text) && !statOf(text));

const stemFrom = (text: string): string =>
  text
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 80) || 'page';

function remote(text: string): PageAddress {
  const url = attempt(() => new URL(LOCAL_HOST.test(text) ? `http://${text}` : text));
  if (!url) throw new ZFightError('that is not a whole URL. Give one such as http://localhost:5173/.');
  const stem = stemFrom(url.hostname + url.pathname.replace(/(\/index)?\.html?$/i, ''));
  return { shown: url.origin + url.pathname, stem, url: url.href, inputs: new Set() };
}

/** What a command that reads files says of a page. */
export function pageRefusal(text: string): { file: string; problem: string } {
  const problem = 'is a page, which this command cannot open. Record it with zfight capture.';
  if (!isUrl(text)) return { file: text, problem };
  return { file: attempt(() => remote(text).shown) ?? 'the URL', problem: `${problem} Download a model first.` };
}

export function refusePage(text: string): void {
  if (!isUrl(text) && !/\.html?$/i.test(text)) return;
  const { file, problem } = pageRefusal(text);
  throw new ZFightError(problem, { file });
}

/** What is served is `root`, or else the page's own folder. */
export function addressOf(text: string, root?: string): PageAddress {
  if (isUrl(text)) return remote(text);
  const [named, suffix = ''] = statOf(text) ? [text] : text.split(/(?=[?#])(.*)/s);
  const shown = /^file:/i.test(named) ? (attempt(() => fileURLToPath(named)) ?? named) : named;
  const refuse = (problem: string): never => {
    throw new ZFightError(problem, { file: shown || '""' });
  };
  const stats =
    statOf(shown) ??
    refuse('no such file or folder. Give a URL that starts with http:// or https://, or an HTML file.');
  const file = resolve(stats.isDirectory() ? join(shown, 'index.html') : shown);
  if (!statOf(file)) refuse('has no index.html. Name the HTML file.');
  if (!/\.html?$/i.test(file)) refuse('is not an HTML page. For a scene, a model or a capture, use zfight render.');
  const folder = resolve(root ?? dirname(file));
  const steps = relative(folder, file).split(sep);
  if (steps[0] === '..' || isAbsolute(steps[0])) refuse('lies outside --root. Give --root a folder that holds it.');
  const name = basename(file, extname(file));
  const stem = stemFrom(name === 'index' ? basename(dirname(file)) : name);
  return { shown, stem, url: `/${steps.map(encodeURIComponent).join('/')}${suffix}`, folder, inputs: new Set([file]) };
}
