import { readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fix, loadScene, scan } from '../../../src/index.js';
import { findingLines, judge } from '../judge/judge.js';
import { distance } from '../judge/vectors.js';
import { errorsIn } from '../support.js';

const pairOf = ({ objects }) => objects.toSorted().join(' and ');
const areaOf = (spots) => spots.reduce((sum, { area }) => sum + area, 0);
const errorsOf = (path: string) => errorsIn(new Uint8Array(readFileSync(path)), dirname(path));

/** Mends a glTF, and puts the report beside the result. Gives all that is wrong, and the plain area before and after. */
export async function outcomeOf(input: string, output: string, rays: number) {
  const { bytes: _, ...report } = await fix(input, { output });
  writeFileSync(`${output}.json`, JSON.stringify(report, null, 1));
  const { findings, limit } = await judge(input, output, { report, rays });
  const known = await errorsOf(input);
  const invalid = (await errorsOf(output)).filter((code) => !known.includes(code));

  const alternatives = new Set(report.left.filter(({ reason }) => reason === 'alternatives').map(pairOf));
  const [was, now] = [scan(await loadScene(input)), scan(await loadScene(output))].map(({ spots }) =>
    spots.filter((spot) => !alternatives.has(pairOf(spot))),
  );
  const plain = (spots) => spots.filter(({ grade }) => grade === 'plain');
  const between = (spots, spot) => spots.filter((own) => pairOf(own) === pairOf(spot));
  const isUnreported = (spot) => areaOf(between(plain(now), spot)) > 1.05 * areaOf(between(report.left, spot));
  const isStillThere = (spot) =>
    between(now, spot).some((own) => distance(own.at, spot.at) <= limit && own.area > spot.area / 2);
  return {
    faults: [
      ...findingLines(findings),
      ...invalid.map((code) => `invalid: ${code}`),
      ...[...report.cut, ...report.lifted]
        .filter(isStillThere)
        .map((spot) => `not mended: ${pairOf(spot)} at ${spot.at}`),
      ...plain(now)
        .filter(isUnreported)
        .map((spot) => `plain, and not reported as left: ${pairOf(spot)} at ${spot.at}`),
    ],
    findings,
    known,
    before: areaOf(plain(was)),
    after: areaOf(plain(now)),
  };
}
