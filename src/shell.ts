import { printable } from './words.js';

function posixWord(word: string): string {
  if (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  // A control character is never printed raw. Bash and zsh read its bytes back from $'...'.
  const byte = (value: number): string => `\\x${value.toString(16).padStart(2, '0')}`;
  const escaped = (character: string): string => Array.from(new TextEncoder().encode(character), byte).join('');
  return `$'${word.replace(/[^\w .,/-]/gu, escaped)}'`;
}

/** For PowerShell, which is what CI runners on Windows use, and which reads curly quotes as straight ones. */
function windowsWord(word: string): string {
  return /^(--)?[\w/][\w./-]*$/.test(word) ? word : `'${word.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
}

/** A command that a shell splits into exactly these words. */
export function shellCommand(words: readonly string[], windows = false): string {
  return words.map(windows ? windowsWord : posixWord).join(' ');
}

/** A command of ours on a file, for this system's shell. In a page, that is taken to be POSIX. */
export function commandOn(name: string, file: string, flags: readonly string[]): string {
  const words = ['zfight', name, file.startsWith('-') ? `./${file}` : file, ...flags];
  return shellCommand(words, globalThis.process?.platform === 'win32');
}
