import type { Advice, Attempt, Change } from '../../src/advise/advice.js';
import type { SceneOverrides } from '../../src/formats/scene-file/options.js';
import { advise, createScene } from '../../src/index.js';

export const adviceFor = (file: unknown, overrides: SceneOverrides = {}): Advice =>
  advise(createScene(file, overrides), { threads: 1 });

/** Each attempt's remedies, such as "near+offset". */
export const remediesOf = (attempts: Attempt[]) =>
  attempts.map(({ changes }) => changes.map(({ kind }) => kind).join('+'));

export const kindsOf = ({ causes }: Advice) => [...new Set(causes.map(({ kind }) => kind))].sort();

export function changeOf<Kind extends Change['kind']>(attempts: Attempt[], kind: Kind) {
  const found = attempts.flatMap(({ changes }) => changes).find((change) => change.kind === kind);
  if (!found) throw new Error(`no ${kind} among ${remediesOf(attempts)}`);
  return found as Extract<Change, { kind: Kind }>;
}
