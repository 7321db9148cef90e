import { quote, type Source, warn } from './source.js';
import type { Decoded } from './text.js';

/** How western languages use Windows-1252: an accent or two among plain letters, or a sign beside a number or a space. */
const WESTERN =
  /(?<=[a-zA-Z])[À-ÖØ-öø-ÿœ]{1,2}|[À-ÖØ-öø-ÿœ]{1,2}(?=[a-zA-Z])|(?<=^|[ -@_])[À-ÿ°–—€©®](?=$|[ -@_])|(?<=\d)°|(?<=m)²/g;

const warned = new WeakSet<Source>();

/** Other code pages, read as Windows-1252, give runs of accents and signs that no western word has. */
function isGarbled(name: string, repair: Decoded['repair']): boolean {
  if (repair === 'replaced') return name.includes('\ufffd');
  return /\P{ASCII}{3}/u.test(name) || /\P{ASCII}/u.test(name.replace(WESTERN, ''));
}

/** Warns of a model's first name that is not in UTF-8, and does not look like Windows-1252 either. */
export function checkCodePage(source: Source, name: string, repair: Decoded['repair']): void {
  if (!repair || warned.has(source) || !isGarbled(name, repair)) return;
  warned.add(source);
  warn(source, `Names such as ${quote(name)} are in an unknown code page, and may be garbled. Save the file as UTF-8.`);
}
