// Draws the pictures in docs/images.

import type { TableOptions } from '../src/depth/options.js';
import { precisionCurve } from '../src/depth/precision-table.js';
import type { SceneOverrides } from '../src/formats/scene-file/options.js';
import { withOverrides } from '../src/formats/scene-file/overrides.js';
import type { Scene } from '../src/formats/scene-file/scene.js';
import { viewThrough } from '../src/formats/scene-file/views.js';
import { fix } from '../src/library/fix.js';
import { loadScene } from '../src/library/load-scene.js';
import { writeOutput } from '../src/node/output.js';
import { encodePng } from '../src/node/png.js';
import type { ViewName } from '../src/picture/options.js';
import { plotSteps } from '../src/picture/plot.js';
import { markSpots } from '../src/picture/spots.js';
import { studioImage } from '../src/picture/studio.js';
import { imageOf } from '../src/picture/views.js';
import { Renderer } from '../src/render/pipeline/renderer.js';
import type { Frame } from '../src/render/report/frame.js';
import { scanScene } from '../src/scan/scan.js';
import type { Image } from '../src/scene/model.js';
import type { CameraEntry } from '../src/scene/schema.js';
import { readGallery } from './gallery.js';

/** Transparent pixels between panels. */
const GUTTER = 8;
const PANEL_SIZE = [480, 270] as const;

const PLOTTED: Record<string, Pick<TableOptions, 'format' | 'strategy'>> = {
  'uint24 standard': {},
  'uint24 partitioned': { strategy: 'partitioned' },
  'uint24 logarithmic': { strategy: 'logarithmic' },
  'uint24 linear': { strategy: 'linear' },
  'float32 reversed': { strategy: 'reversed', format: 'float32' },
};

const renderer = new Renderer();

function picture(scene: Scene, view: ViewName, change: SceneOverrides = {}): Image {
  return imageOf(renderer.analyse(withOverrides(scene, { size: PANEL_SIZE, ...change })), view);
}

function sideBySide(panels: Image[]): Image {
  const { width: panelWidth, height } = panels[0];
  const width = panels.length * (panelWidth + GUTTER) - GUTTER;
  const data = new Uint8Array(4 * width * height);
  for (const [index, panel] of panels.entries()) {
    for (let y = 0; y < height; y++) {
      const row = panel.data.subarray(4 * panelWidth * y, 4 * panelWidth * (y + 1));
      data.set(row, 4 * (y * width + index * (panelWidth + GUTTER)));
    }
  }
  return { width, height, data };
}

function save(name: string, data: Uint8Array | string): void {
  writeOutput(`docs/images/${name}`, data);
  console.log(`wrote docs/images/${name}`);
}

// Each scene as it stands, beside its suggested change or, with none, the truth.
for (const { scene, change } of readGallery()) {
  const stated = picture(scene, 'color');
  const other = change ? picture(scene, 'color', change) : picture(scene, 'truth');
  const staysClean = !change && scene.file.expect?.maxAtRisk === 0;
  save(`${scene.name}.png`, encodePng(staysClean ? stated : sideBySide([stated, other])));
  if (scene.name === 'street') save('marked.png', encodePng(imageOf(renderer.analyse(scene), 'marked')));
}

// The kiosk as it is drawn, with its spots marked, and mended.
const KIOSK = 'examples/kiosk.obj';
const camera: CameraEntry = { position: [4.3, 2.9, 5.9], target: [0.1, 1.25, 0.3], fov: 40 };
const frameOf = (scene: Scene): Frame => renderer.analyse(viewThrough({ ...scene, size: [400, 300] }, camera));
const kiosk = await loadScene(KIOSK);
await fix(KIOSK, { output: 'out/kiosk.obj' });
const scan = scanScene(kiosk);
const frame = frameOf(kiosk);
const [before, marked] = [studioImage(frame), studioImage(frame)];
markSpots(marked, frame, scan, scan.found);
save('kiosk.png', encodePng(sideBySide([before, marked, studioImage(frameOf(await loadScene('out/kiosk.obj')))])));

const curves = Object.entries(PLOTTED).map(([label, options]) => ({
  label,
  steps: precisionCurve({ near: 0.1, far: 1e5, ...options }),
}));
save('steps.svg', plotSteps(curves, { title: 'One depth step, for near 0.1 and far 100,000' }));
