import { basename, join } from 'node:path';
import type { Command } from 'commander';
import { checkOutput, writeOutput } from '../node/output.js';
import { measure } from '../words.js';
import { addSceneOptions, loadOptionsOf, loadWithFlags, type SceneFlags } from './flags.js';
import { print, printWarnings } from './terminal.js';

const sizeOf = (bytes: number): string =>
  bytes < 1e6 ? `${measure(bytes / 1e3, 2)} kB` : `${measure(bytes / 1e6, 2)} MB`;

async function run(file: string, allFlags: SceneFlags & { output?: string }): Promise<void> {
  // The flags go into the page, which has no use for these three.
  const { output: named, threads: _threads, kernel: _kernel, ...flags } = allFlags;
  const scene = await loadWithFlags(file, flags);
  const output = named ?? join('out', `${scene.name}.html`);
  checkOutput(output, 'HTML', scene.inputs);

  const { viewerPage } = await import('../node/viewer-page.js');
  const { html, files } = await viewerPage(file, scene, await loadOptionsOf(flags));
  writeOutput(output, html, scene.inputs);
  printWarnings(scene.warnings);
  const held = [
    ...(files.some(([name]) => name === basename(file)) ? [] : [basename(file)]),
    ...files.map(([name, bytes]) => `${name} (${sizeOf(bytes)})`),
  ];
  print(
    `wrote ${output} (${sizeOf(html.length)}). Whoever has it has these files:`,
    ...held.map((line) => `  ${line}`),
  );
}

export function addViewCommand(program: Command): void {
  const command = program
    .command('view')
    .description('write an interactive page that needs no server and no network')
    .argument('<file>', 'a scene, a model or a capture')
    .option('-o, --output <html>', 'where the page goes (default: out/)');
  addSceneOptions(command).action(run);
}
