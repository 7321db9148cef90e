import { probe } from '../library/render.js';
import { flag, wholeNumber } from '../options/kinds.js';
import { option } from '../options/table.js';
import type { Probe, ProbedFragment } from '../render/pipeline/probe.js';
import { LIMITS } from '../scene/limits.js';
import { commandWith, DRAWING_FLAGS, type DrawingFlags, loadWithFlags, parse } from './flags.js';
import { print, printJson, printWarnings, table } from './terminal.js';

const PROBE_FLAGS = { json: option(flag, 'print the history as JSON') };

const pixel = (text: string): number => parse(wholeNumber('pixel', 0, LIMITS.imageSide - 1), text);

function headline({ at, verdict, cause, counts, shown, intended }: Probe): string {
  const notes = [cause, counts.wrong && 'drawn wrong', counts.visible && 'visible', counts.clipped && 'clipped'].filter(
    Boolean,
  );
  const state = `pixel ${at.join(' ')}: ${verdict.replace('-', ' ')}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`;
  if (verdict === 'empty') return state;
  const should = intended !== null && intended !== shown ? `, and should show ${intended}` : '';
  return `${state}. It shows ${shown ?? 'the background'}${should}.`;
}

function rowOf({ object, triangle, distance, code, passed, steps, verdict }: ProbedFragment): string[] {
  const stored = Number.isInteger(code) ? String(code) : code.toPrecision(9);
  return [
    object,
    String(triangle),
    String(distance),
    stored,
    passed ? 'pass' : 'fail',
    steps?.toFixed(2) ?? '-',
    verdict,
  ];
}

async function run(file: string, x: number, y: number, flags: DrawingFlags<typeof PROBE_FLAGS>): Promise<void> {
  const scene = await loadWithFlags(file, flags);
  const result = probe(scene, x, y, flags);
  printWarnings(scene.warnings);
  if (flags.json) return printJson(result);
  print(headline(result));
  if (result.fragments.length === 0) return;
  const header = ['object', 'triangle', 'distance', 'code', 'test', 'gap in steps', 'verdict'];
  print(...table([header, ...result.fragments.map(rowOf)], [1, 2, 3, 5]));
}

export const PROBE = commandWith('probe', PROBE_FLAGS, DRAWING_FLAGS)
  .description("list one pixel's fragments in draw order, with its verdict")
  .argument('<file>', 'a scene, a model or a capture')
  .argument('<x>', 'the column, from 0 at the left', pixel)
  .argument('<y>', 'the row, from 0 at the top', pixel)
  .action(run);
