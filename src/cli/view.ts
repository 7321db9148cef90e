import { basename, join } from 'node:path';
import { SCENE_FLAGS } from '../formats/scene-file/options.js';
import { loadOptionsOf } from '../node/load-scene.js';
import { checkOutput } from '../node/output.js';
import { writeOutput } from '../node/write.js';
import { text } from '../options/kinds.js';
import { type OptionsOf, option } from '../options/table.js';
import { SPEED_OPTIONS } from '../render/options.js';
import { measure } from '../words.js';
import { commandWith, loadWithFlags } from './flags.js';
import { print, printWarnings } from './terminal.js';

const IDLE = 'has no effect, as the page does the drawing';
const VIEW_FLAGS = {
  output: option(text('html'), 'where the page goes (default: out/)', { short: 'o' }),
  ...SCENE_FLAGS,
  plugin: option(SCENE_FLAGS.plugin, 'is only read, as the page runs no plugin code'),
  threads: option(SPEED_OPTIONS.threads, IDLE),
  kernel: option(SPEED_OPTIONS.kernel, IDLE),
};

const sizeOf = (bytes: number): string =>
  bytes < 1e6 ? `${measure(bytes / 1e3, 2)} kB` : `${measure(bytes / 1e6, 2)} MB`;

async function run(file: string, flags: OptionsOf<typeof VIEW_FLAGS>): Promise<void> {
  const scene = await loadWithFlags(file, flags);
  const output = flags.output ?? join('out', `${scene.name}.html`);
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

export const VIEW = commandWith('view', VIEW_FLAGS)
  .description('write an interactive page that needs no server and no network')
  .argument('<file>', 'a scene, a model or a capture')
  .action(run);
