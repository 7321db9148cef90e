import { join } from 'node:path';
import { CAPTURE_OPTIONS, type CaptureOptions } from '../../capture/options.js';
import { sceneOfCapture } from '../../capture/record.js';
import { ZFightError } from '../../errors.js';
import { CAPTURE_EXTENSION, type Capture, encodeCapture } from '../../formats/capture/format.js';
import { numbered } from '../../formats/common/names.js';
import { checkOverrides } from '../../formats/scene-file/overrides.js';
import { formatOf } from '../../formats/table.js';
import { imageOf } from '../../picture/views.js';
import type { Renderer } from '../../render/pipeline/renderer.js';
import type { Report } from '../../render/report/report.js';
import { Places } from '../beside.js';
import { checkOutput } from '../output.js';
import { addressOf } from '../page-address.js';
import { statOf } from '../paths.js';
import { sealedSet } from '../pictures.js';
import { encodePng } from '../png.js';
import { sharedRenderer } from '../renderers.js';
import { type Output, writeOutputs } from '../write.js';
import { captureAddress } from './visit.js';

/** The report of one view, and the paths of its files. */
type CapturedView = Report & { capture: string; picture: string };

/** What `capture --json` prints: the worst view, and any others. */
export interface CaptureResult extends CapturedView {
  otherViews?: CapturedView[];
}

/** The worst comes first, so that the report on top never hides a fight. */
function worstFirst(captures: Capture[], renderer: Renderer): Capture[] {
  if (captures.length === 1) return captures;
  const judged = captures.map((capture) => ({ capture, ...renderer.analyse(sceneOfCapture(capture)).report }));
  const keys = ['visible', 'fighting', 'atRisk'] as const;
  const worse = (a: Report, b: Report): number =>
    keys.map((key) => b.pixels[key] - a.pixels[key]).find(Boolean) ?? b.triangles - a.triangles;
  return judged.sort(worse).map(({ capture }) => capture);
}

/** Captures a page, and writes each view's capture and picture. */
export async function captureToFiles(page: string, options: CaptureOptions) {
  const address = addressOf(page, options.root);
  const output = options.output ?? join('out', address.stem + CAPTURE_EXTENSION);
  if (formatOf(output)?.name !== 'capture')
    throw new ZFightError(`a capture's name must end in ${CAPTURE_EXTENSION}.`, { file: output });
  const stem = output.slice(0, -CAPTURE_EXTENSION.length);
  checkOutput(output, 'capture', [...address.inputs]);
  const size = checkOverrides({ size: options.size ?? CAPTURE_OPTIONS.size.default }).size as [number, number];
  const renderer = sharedRenderer(options);
  const captures = await captureAddress(address, { ...options, size }, renderer);

  const owner = { path: output, replaces: statOf(output) !== undefined };
  const places = new Places([...address.inputs, output]);
  const outputs: Output[] = [];
  const views = worstFirst(captures, renderer).map((capture, at) => {
    const own = numbered(stem, at + 1);
    const bytes = encodeCapture(capture);
    const frame = renderer.analyse(sceneOfCapture(capture, own + CAPTURE_EXTENSION));
    const png = encodePng(imageOf(frame, 'marked'));
    const files: Output[] =
      at === 0
        ? [[output, bytes], ...sealedSet(owner, { stem: own, png }, places)]
        : sealedSet(
            { path: output, replaces: false },
            { stem: own, png, others: { [CAPTURE_EXTENSION]: bytes } },
            places,
          );
    outputs.unshift(...files.toReversed());
    const [[file], [picture]] = files;
    const scene = sceneOfCapture(capture, file);
    const report = { ...frame.report, warnings: [...scene.warnings, ...frame.report.warnings] };
    return { capture, scene, report, file, picture };
  });
  writeOutputs(outputs, address.inputs);
  const [first, ...others] = views.map(({ report, file, picture }) => ({ ...report, capture: file, picture }));
  const result: CaptureResult = { ...first, ...(others.length > 0 && { otherViews: others }) };
  return { shown: address.shown, views, result };
}
