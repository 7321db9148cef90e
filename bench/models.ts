// Whole commands on whole models, on one thread, beside the time that the release takes to check each.

import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { table } from '../src/cli/terminal.js';
import { buildingGlb } from './building.js';
import { type Cost, costOf } from './process.js';
import { RELEASE, releaseFolder } from './release.js';

export interface ModelCosts {
  name: string;
  release: Cost;
  commands: Record<string, Cost>;
}

const COMMANDS: Record<string, string[]> = { scan: ['scan'], fix: ['fix', '-o', 'out/bench-mended.glb'] };

function building(panels: number, seed: number): string {
  const path = `out/building-${panels}.glb`;
  writeFileSync(path, buildingGlb(panels, seed));
  return path;
}

export function timeModels(runs: number, seed: number, model: string | undefined): ModelCosts[] {
  return [building(5_000, seed), building(50_000, seed), ...(model ? [model] : [])].map((path) => {
    process.stderr.write(`timing commands on ${path}\n`);
    const on = (cli: string, [command, ...flags]: string[]): Cost =>
      costOf([cli, command, path, ...flags, '--threads', '1'], runs);
    return {
      name: basename(path),
      release: on(`${releaseFolder()}/dist/cli.cjs`, ['check', '--no-baseline']),
      commands: Object.fromEntries(Object.entries(COMMANDS).map(([name, words]) => [name, on('dist/cli.cjs', words)])),
    };
  });
}

export function modelLines(models: ModelCosts[]): string[] {
  const rows = models.flatMap(({ name, release, commands }) =>
    Object.entries(commands).map(([command, { seconds, megabytes }]) => [
      name,
      command,
      seconds.toFixed(2),
      release.seconds.toFixed(2),
      `${(seconds / release.seconds).toFixed(2)}x`,
      megabytes.toFixed(0),
    ]),
  );
  const [small, large] = models.map(({ commands }) => commands.scan.seconds);
  return [
    ...table([['model', 'command', 'seconds', `${RELEASE} check`, 'ratio', 'peak MB'], ...rows], [2, 3, 4, 5]),
    `time to scan ten times the panels: ${(large / small).toFixed(2)}x`,
  ];
}
