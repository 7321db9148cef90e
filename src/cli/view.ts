import { join } from 'node:path';
import type { Command } from 'commander';
import { checkOutput, writeOutput } from '../node/output.js';
import { addSceneOptions, loadOptionsOf, loadWithFlags, type SceneFlags } from './options.js';
import { print, warn } from './terminal.js';

async function run(file: string, allFlags: SceneFlags & { output?: string }): Promise<void> {
  // The flags go into the page, which has no use for these three.
  const { output: named, threads: _threads, kernel: _kernel, ...flags } = allFlags;
  const scene = await loadWithFlags(file, flags);
  const output = named ?? join('out', `${scene.name}.html`);
  checkOutput(output, 'HTML', scene.inputs);

  const { viewerPage } = await import('../node/viewer-page.js');
  writeOutput(output, await viewerPage(file, scene, await loadOptionsOf(flags)), scene.inputs);
  warn(scene.warnings);
  print(`wrote ${output}`);
}

export function addViewCommand(program: Command): void {
  const command = program
    .command('view')
    .description('write an interactive page that needs no server and no network')
    .argument('<file>', 'a scene or a model')
    .option('-o, --output <html>', 'where the page goes (default: out/)');
  addSceneOptions(command).action(run);
}
