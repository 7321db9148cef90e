// Names for draws. three.js announces each renderer to a developer tool, which is all that this stands in for.

import type { GeometryGroup, Mesh } from 'three';
import { inEngineOf } from '../../formats/three/in-engine.js';
import type { DrawFacts } from '../protocol.js';

export type Label = Pick<DrawFacts, 'name' | 'path' | 'material' | 'inEngine' | 'view' | 'planes'>;

interface Node3D {
  name?: unknown;
  parent?: Node3D | null;
  /** A-Frame's element. */
  el?: { id?: unknown };
}

type RenderDirect = (
  camera: { matrixWorldInverse?: { elements: number[] }; near?: number; far?: number } | undefined,
  scene: unknown,
  geometry: unknown,
  material: { name?: unknown } | undefined,
  object: Node3D | undefined,
  ...rest: unknown[]
) => unknown;

const LONGEST = 200;

let current: Label | undefined;

/** What the engine has told of the draw that it is making. */
export const labelNow = (): Label | undefined => current;

const textOf = (value: unknown): string | undefined =>
  (typeof value === 'string' && value.slice(0, LONGEST)) || undefined;

function namesDownTo(object: Node3D | undefined): string[] {
  const names: string[] = [];
  for (let node: Node3D | null | undefined = object; node?.parent; node = node.parent) {
    const name = textOf(node.name) ?? textOf(node.el?.id);
    if (name && name !== names[0]) names.unshift(name);
  }
  return names;
}

function watchRenderer(renderer: { renderBufferDirect?: RenderDirect } | undefined): void {
  const render = renderer?.renderBufferDirect;
  if (!renderer || typeof render !== 'function') return;
  renderer.renderBufferDirect = function (this: unknown, ...args) {
    const [camera, , , material, object, group] = args;
    const names = namesDownTo(object);
    current = {
      name: names.at(-1),
      path: names.join('/').slice(-4 * LONGEST) || undefined,
      material: textOf(material?.name),
      // It may search the scene, so it waits for the one frame that is surveyed.
      get inEngine() {
        const mesh = object as Mesh | undefined;
        const index = mesh?.geometry?.groups?.indexOf(group as GeometryGroup) ?? -1;
        return mesh?.geometry && inEngineOf(mesh, index < 0 ? undefined : index);
      },
      view: camera?.matrixWorldInverse?.elements.slice(),
      planes: [Number(camera?.near), Number(camera?.far)],
    };
    try {
      return render.apply(this, args);
    } finally {
      current = undefined;
    }
  };
}

export function watchThree(): void {
  const host = globalThis as { __THREE_DEVTOOLS__?: EventTarget };
  host.__THREE_DEVTOOLS__ ??= new EventTarget();
  host.__THREE_DEVTOOLS__.addEventListener('observe', (event) => watchRenderer((event as CustomEvent).detail));
}
