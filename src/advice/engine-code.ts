// What each engine lets its user change, as lines to paste. A change with no entry is one that the engine lacks.

import type { EngineName } from '../depth/engines.js';
import type { Scene } from '../load/scene.js';
import type { Vec3 } from '../scene/model.js';
import type { Change } from './advice.js';

type Lines = string[] | undefined;
type Of<Kind extends Change['kind']> = Extract<Change, { kind: Kind }>;

/** An engine's lines. Those for one object are followed by its name, in a comment. */
interface Dialect {
  comment: string;
  near(distance: number, orthographic: boolean): string;
  far(distance: number, orthographic: boolean): string | undefined;
  offset?(factor: number, units: number): string | undefined;
  move(by: Vec3): string;
  cull: string;
  remove: string;
  /** Moves every object and the camera. */
  recentre?(by: Vec3): Lines;
  depth?: { [Kind in Change['kind']]?: (change: Of<Kind>) => Lines };
}

const float = (value: number): string => (/[.e]/.test(String(value)) ? String(value) : `${value}.0`);
const list = (by: Vec3, write: (value: number) => string = String): string => by.map(write).join(', ');
const unityVector = (by: Vec3): string => `new Vector3(${list(by, (value) => `${value}f`)})`;
/** The left-handed engines' glTF importers mirror x. */
const mirrored = ([x, y, z]: Vec3): Vec3 => [0 - x, y, z];
const FAR_VERTICES = "subtract a nearby point from each mesh's vertices, in float64, and add it to the mesh's position";
const MIRRORED = 'x is mirrored, as on glTF import';

/** The canvas has 24 bits, so a float buffer needs a render target. */
const THREE_FLOAT_TARGET = [
  'const target = new THREE.WebGLRenderTarget(width, height, { depthTexture: new THREE.DepthTexture(width, height, THREE.FloatType) });',
  'renderer.setRenderTarget(target); // the canvas has no float depth: draw here, then copy to the canvas',
];
const threeRenderer = (option: string): string => `const renderer = new THREE.WebGLRenderer({ ${option}: true });`;

const DIALECTS: Partial<Record<EngineName, Dialect>> = {
  three: {
    comment: '//',
    near: (near) => `camera.near = ${near}; camera.updateProjectionMatrix();`,
    far: (far) => `camera.far = ${far}; camera.updateProjectionMatrix();`,
    offset: (factor, units) =>
      `material.polygonOffset = true; material.polygonOffsetFactor = ${factor}; material.polygonOffsetUnits = ${units};`,
    move: (by) =>
      `mesh.position.copy(mesh.parent.worldToLocal(mesh.getWorldPosition(new THREE.Vector3()).add(new THREE.Vector3(${list(by)}))));`,
    cull: 'material.side = THREE.FrontSide;',
    remove: 'mesh.removeFromParent();',
    recentre: (by) => [
      `for (const root of new Set([...scene.children, camera])) root.position.add(new THREE.Vector3(${list(by)}));`,
    ],
    depth: {
      format: ({ format }) =>
        format === 'float32'
          ? THREE_FLOAT_TARGET
          : format === 'uint24'
            ? ['target.depthTexture = new THREE.DepthTexture(width, height, THREE.UnsignedIntType);']
            : undefined,
      reversed: ({ format }) => [
        `${threeRenderer('reversedDepthBuffer')} // needs EXT_clip_control`,
        ...(format === 'float32' ? THREE_FLOAT_TARGET : []),
      ],
      logarithmic: () => [threeRenderer('logarithmicDepthBuffer')],
      'per-pixel': ({ strategy }) =>
        strategy === 'logarithmic' ? [threeRenderer('logarithmicDepthBuffer')] : undefined,
    },
  },
  babylon: {
    comment: '//',
    near: (near) => `camera.minZ = ${near};`,
    far: (far) => `camera.maxZ = ${far};`,
    offset: (factor, units) => `material.zOffset = ${factor}; material.zOffsetUnits = ${units};`,
    move: (by) =>
      `mesh.setAbsolutePosition(mesh.getAbsolutePosition().add(new BABYLON.Vector3(${list(mirrored(by))}))); /* ${MIRRORED} */`,
    cull: 'material.backFaceCulling = true;',
    remove: 'mesh.dispose();',
    recentre: (by) => [
      `for (const root of scene.rootNodes) root.position?.addInPlace(new BABYLON.Vector3(${list(mirrored(by))})); // ${MIRRORED}`,
    ],
    depth: {
      logarithmic: () => ['for (const material of scene.materials) material.useLogarithmicDepth = true;'],
      'per-pixel': ({ strategy }) =>
        strategy === 'logarithmic'
          ? ['for (const material of scene.materials) material.useLogarithmicDepth = true;']
          : undefined,
      'camera-relative': () => ['const engine = new BABYLON.Engine(canvas, true, { useLargeWorldRendering: true });'],
    },
  },
  cesium: {
    comment: '//',
    near: (near) => `viewer.camera.frustum.near = ${near};`,
    far: (far) => `viewer.camera.frustum.far = ${far};`,
    offset: (factor, units) =>
      `new Cesium.MaterialAppearance({ renderState: { polygonOffset: { enabled: true, factor: ${factor}, units: ${units} } } });`,
    move: ([x, y, z]) =>
      `Cesium.Matrix4.multiplyByTranslation(model.modelMatrix, new Cesium.Cartesian3(${list([z, x, y])}), model.modelMatrix); /* in Cesium's axes: z up, x forward */`,
    cull: 'model.backFaceCulling = true; /* and no doubleSided material */',
    remove: 'viewer.scene.primitives.remove(model);',
    depth: {
      logarithmic: () => ['viewer.scene.logarithmicDepthBuffer = true;'],
      partitioned: ({ ratio }) => [
        `viewer.scene.logarithmicDepthBuffer = false; viewer.scene.farToNearRatio = ${ratio};`,
      ],
    },
  },
  godot: {
    comment: '#',
    near: (near) => `camera.near = ${float(near)}`,
    far: (far) => `camera.far = ${float(far)}`,
    move: (by) => `node.global_position += Vector3(${list(by)})`,
    cull: 'material.cull_mode = BaseMaterial3D.CULL_BACK',
    remove: 'node.queue_free()',
    recentre: (by) => [
      `world.global_position += Vector3(${list(by)}) # the node that holds the objects and the camera`,
    ],
  },
  unity: {
    comment: '//',
    near: (near) => `camera.nearClipPlane = ${near}f;`,
    far: (far) => `camera.farClipPlane = ${far}f;`,
    offset: (factor, units) => `Offset ${factor}, ${units} /* in the ShaderLab Pass */`,
    move: (by) => `transform.position += ${unityVector(mirrored(by))}; /* ${MIRRORED} */`,
    cull: 'material.SetFloat("_Cull", (float)UnityEngine.Rendering.CullMode.Back);',
    remove: 'Destroy(gameObject);',
    recentre: (by) => [
      `foreach (var root in gameObject.scene.GetRootGameObjects()) root.transform.position += ${unityVector(mirrored(by))}; // ${MIRRORED}`,
    ],
  },
  bevy: {
    comment: '//',
    near: (near, orthographic) =>
      `if let Projection::${orthographic ? 'Orthographic' : 'Perspective'}(p) = &mut *projection { p.near = ${float(near)}; }`,
    // Its perspective projection is infinite, whatever `far` says.
    far: (far, orthographic) =>
      orthographic ? `if let Projection::Orthographic(p) = &mut *projection { p.far = ${float(far)}; }` : undefined,
    // Its bias is a constant, and positive towards the eye.
    offset: (factor, units) => (factor === 0 ? `material.depth_bias = ${float(0 - units)};` : undefined),
    move: (by) => `transform.translation += Vec3::new(${list(by, float)});`,
    cull: 'material.cull_mode = Some(Face::Back);',
    remove: 'commands.entity(entity).despawn();',
    recentre: (by) => [
      `for mut transform in &mut roots { transform.translation += Vec3::new(${list(by, float)}); } // the camera too`,
    ],
  },
};

function allOrNone(lines: (string | undefined)[]): Lines {
  return lines.every((line) => line !== undefined) ? lines : undefined;
}

/** The lines that make a change to `scene` in an engine, or nothing if the engine cannot make it. */
export function codeOf(engine: EngineName, change: Change, scene: Scene): Lines {
  const dialect = DIALECTS[engine === 'godot-compatibility' ? 'godot' : engine];
  if (!dialect) return undefined;
  const orthographic = scene.camera.height !== undefined;
  const each = <Target extends { name: string }>(
    targets: Target[],
    write: (target: Target) => string | undefined,
  ): Lines => allOrNone(targets.map((target) => write(target)?.concat(` ${dialect.comment} ${target.name}`)));
  switch (change.kind) {
    case 'near':
      return [dialect.near(change.near, orthographic)];
    case 'far':
      return allOrNone([dialect.far(change.far, orthographic)]);
    case 'planes':
      return allOrNone([dialect.near(change.near, orthographic), dialect.far(change.far, orthographic)]);
    case 'pivot':
      return [
        `${dialect.near(change.near, false)} ${dialect.comment} and set the camera back by as much from the centre of its collision sphere`,
      ];
    case 'offset':
    case 'smaller-offset':
      return each(change.objects, ({ factor, units }) => dialect.offset?.(factor, units));
    case 'move':
      return each(change.objects, ({ by }) => dialect.move(by));
    case 'cull':
      return each(change.objects, () => dialect.cull);
    case 'remove':
      return each(change.objects, () => dialect.remove);
    case 'recentre': {
      const lines = dialect.recentre?.(change.by);
      const vertices = change.meshes.length > 0 ? [`${dialect.comment} ${FAR_VERTICES}`] : [];
      return lines && [...vertices, ...(change.by.some(Boolean) ? lines : [])];
    }
    default: {
      // Only three.js has lines for another format, and only along with `format` or `reversed`.
      if (change.kind === 'logarithmic' && change.format !== scene.depth.format) return undefined;
      const write = dialect.depth?.[change.kind] as ((change: Change) => Lines) | undefined;
      return write?.(change);
    }
  }
}
