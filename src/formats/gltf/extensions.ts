import { fail, quote, warn } from '../common/source.js';
import { type Gltf, listOf } from './document.js';

const SUPPORTED = new Set([
  'EXT_mesh_gpu_instancing',
  'EXT_meshopt_compression',
  'EXT_texture_webp',
  'KHR_draco_mesh_compression',
  'KHR_materials_emissive_strength',
  'KHR_materials_pbrSpecularGlossiness',
  'KHR_materials_unlit',
  'KHR_materials_variants',
  'KHR_mesh_quantization',
  'KHR_meshopt_compression',
  'KHR_node_visibility',
  'KHR_texture_transform',
]);

/** The values of these are compared between materials, and an image that cannot be read has a warning of its own. */
const FINISHES =
  /^(KHR_materials_(anisotropy|clearcoat|diffuse_transmission|dispersion|ior|iridescence|sheen|specular|transmission|volume|volume_scatter)|EXT_materials_bump|KHR_texture_basisu|EXT_texture_avif|MSFT_texture_dds)$/;

/** Extensions are named for their subject. These subjects cannot change a count. */
const INERT =
  /^[A-Z0-9]+_(lights?|animations?|audio|xmp|interactivity|node_(selectability|hoverability)|physics|collider|(implicit|collision)_shapes|(structural|feature|stk)_metadata|(mesh|instance)_features|mesh_manifold|primitive_outline|springBone)(_|$)/;

/** These move no surface, but may recolour or cut one. */
const LOOKS = /^[A-Z0-9]+_(materials?|textures?|techniques?|images?)(_|$)/;

/** The names of the extensions found anywhere within some JSON. */
function extensionsWithin(json: unknown): Set<string> {
  const names = new Set<string>();
  const pending = [json];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== 'object' || !value) continue;
    for (const [key, child] of Object.entries(value)) {
      if (key === 'extensions' && typeof child === 'object') for (const name in child) names.add(name);
      if (key !== 'extras') pending.push(child);
    }
  }
  return names;
}

/** A required extension that we lack is an error, unless its name or its place shows that it only changes looks. */
export function checkExtensions(gltf: Gltf): void {
  const lacking = (gltf.root.extensionsRequired ?? []).filter(
    (name) => !SUPPORTED.has(name) && !FINISHES.test(name) && !INERT.test(name),
  );
  if (lacking.length === 0) return;
  const inLooks = extensionsWithin(
    (['materials', 'textures', 'samplers', 'images'] as const).map((kind) => listOf(gltf, kind)),
  );
  const elsewhere = extensionsWithin({
    ...gltf.json,
    materials: [],
    textures: [],
    samplers: [],
    images: [],
    extensions: {},
  });
  for (const name of lacking) {
    if (!LOOKS.test(name) && (elsewhere.has(name) || !inLooks.has(name))) {
      const problem = `needs the extension ${quote(name)}, which is not supported and may change the geometry.`;
      fail(gltf.source, 'extensionsRequired', `${problem} Export the model without it.`);
    }
    warn(gltf.source, `Extension ${quote(name)} is not supported. It moves no surface, but colours may differ.`);
  }
}
