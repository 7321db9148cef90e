// How many analyses' time advise takes: npx tsx test/advice/ratio.ts [FILE...]. Without files, it times the cases.
import { adviseScene } from '../../src/advice/advise.js';
import { viewsOf } from '../../src/check/views.js';
import { createScene, loadScene } from '../../src/index.js';
import { Renderer } from '../../src/pipeline/renderer.js';
import * as cases from '../cases/scenes.js';

const renderer = new Renderer();

/** The median processor time of three runs, after one to warm up. */
function milliseconds(work: () => unknown): number {
  const times = Array.from({ length: 4 }, () => {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  });
  return times.slice(1).sort((a, b) => a - b)[1];
}

const files = process.argv.slice(2);
const scenes =
  files.length > 0
    ? await Promise.all(files.map((file) => loadScene(file)))
    : Object.entries(cases).map(([name, build]) => createScene(build(), { name }));
for (const scene of scenes) {
  const views = viewsOf(scene);
  const all = milliseconds(() => adviseScene(renderer, scene));
  const one = milliseconds(() => views.map((view) => renderer.analyse(view.scene)));
  console.log(
    `${scene.name}: ${all.toFixed(0)} ms, ${(all / one).toFixed(1)} times one analysis of ${one.toFixed(1)} ms`,
  );
}
