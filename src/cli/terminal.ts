import type { Vec3 } from '../geometry/vector.js';
import type { Progress } from '../options/kinds.js';
import { printable } from '../words.js';

// Every line passes through `printable`, so no name from a file can send the terminal a command.

export function print(...lines: string[]): void {
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

export function printJson(document: unknown): void {
  process.stdout.write(`${JSON.stringify(document, null, 2).split('\n').map(printable).join('\n')}\n`);
}

const ITEMS_A_WRITE = 200;

/** An object whose last key is a long list, with an item on each line. It never stands in memory as one text. */
export async function printJsonWithList(head: object, key: string, items: readonly unknown[]): Promise<void> {
  print(
    ...JSON.stringify({ ...head, [key]: [] }, null, 2)
      .slice(0, -']\n}'.length)
      .split('\n'),
  );
  for (let start = 0; start < items.length; start += ITEMS_A_WRITE) {
    const lines = items.slice(start, start + ITEMS_A_WRITE).map((item) => printable(JSON.stringify(item)));
    const text = `    ${lines.join(',\n    ')}${start + ITEMS_A_WRITE < items.length ? ',' : ''}\n`;
    await new Promise((resolve) => process.stdout.write(text, resolve));
  }
  print('  ]', '}');
}

export function printError(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) printError(`warning: ${warning}`);
}

/** Rewrites one line of progress, on a terminal only. An empty text clears it. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(`\r\x1b[K${printable(text).slice(0, (process.stderr.columns || 80) - 1)}`);
}

export const progressText = ({ title, share }: Progress): string => `${Math.round(100 * share)}% ${title}`;

const PROGRESS_MS = { terminal: 100, log: 5000 };

/** Tells how a long job is going: in place on a terminal, and in a log with a line now and then. */
export function progressMeter(): (progress: Progress) => void {
  const { isTTY } = process.stderr;
  let last = performance.now();
  return (progress) => {
    if (performance.now() - last < PROGRESS_MS[isTTY ? 'terminal' : 'log']) return;
    last = performance.now();
    (isTTY ? showProgress : printError)(progressText(progress));
  };
}

/** Prints a legend, with swatches where the terminal has colour. */
export function printLegend(entries: readonly { label: string; hue: string; color: Vec3 }[]): void {
  const colored = process.stdout.isTTY && process.stdout.hasColors(256);
  const swatch = (color: Vec3): string => (colored ? `\x1b[38;2;${color.join(';')}m■\x1b[0m ` : '');
  process.stdout.write(
    `legend: ${entries.map(({ label, hue, color }) => `${swatch(color)}${label} = ${hue}`).join(', ')}\n`,
  );
}

/** Rows as aligned columns. Those whose index is in `right` are aligned to the right. */
export function table(rows: readonly (readonly string[])[], right: readonly number[] = []): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widthOf = (column: number): number => cells.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const widths = (cells[0] ?? []).map((_, column) => widthOf(column));
  const pad = (cell: string, column: number): string =>
    right.includes(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column] ?? 0);
  return cells.map((row) => row.map(pad).join('  ').trimEnd());
}
