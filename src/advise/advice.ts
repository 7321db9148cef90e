import type { Vec3 } from '../geometry/vector.js';
import type { Pair, PixelCounts } from '../render/report/report.js';
import type { Spot } from '../scan/spot.js';
import type { EngineName } from '../scene/engine-names.js';
import type { FormatName } from '../scene/format-names.js';
import type { SceneFile } from '../scene/schema.js';

export type CauseKind =
  | 'coplanar'
  | 'duplicate'
  | 'back-to-back'
  | 'precision'
  | 'far-from-origin'
  | 'offset-shows-through'
  | 'offset-ignored'
  | 'offset-too-weak'
  | 'weave'
  | 'per-vertex-depth'
  | 'split-range';

/** Why two objects fight, or one with itself. Its counts are sums over the views. */
export interface Diagnosis extends Pick<Pair, 'front' | 'back' | 'fighting' | 'atRisk' | 'visible'> {
  kind: CauseKind;
  sentence: string;
  /** The view and the pixel that the sentence's numbers come from. */
  view: string;
  at: [number, number];
  /** On the command line: the shell command that probes that pixel, in the scene as it was given. */
  probe?: string;
}

/** One remedy with its values. Offsets are the objects' new ones, and `by` is in world space. */
export type Change =
  | { kind: 'near'; near: number }
  | { kind: 'far'; far: number }
  | { kind: 'planes'; near: number; far: number }
  | { kind: 'pivot'; near: number }
  | { kind: 'format'; format: FormatName }
  | { kind: 'reversed'; format: FormatName }
  | { kind: 'logarithmic'; format: FormatName }
  | { kind: 'partitioned'; ratio: number }
  | { kind: 'auto-bounds' }
  | { kind: 'per-pixel'; strategy: 'logarithmic' | 'linear' }
  | { kind: 'camera-relative' }
  /** `meshes` are the objects whose vertices are restated about a point of their own. */
  | { kind: 'recentre'; by: Vec3; meshes: string[] }
  | { kind: 'offset'; objects: { name: string; factor: number; units: number }[] }
  | { kind: 'smaller-offset'; objects: { name: string; factor: number; units: number }[] }
  | { kind: 'move'; objects: { name: string; by: Vec3 }[] }
  /** Each face moves out along its own normal. */
  | { kind: 'grow'; objects: { name: string; by: number }[] }
  | { kind: 'cull'; objects: { name: string }[] }
  /** `areCoarser` where they are levels of detail, and not true copies. */
  | { kind: 'remove'; objects: { name: string; copyOf: string }[]; areCoarser?: true };

/** Changes that were drawn in every view. `pixels` are sums over the views. */
export interface Attempt {
  title: string;
  changes: Change[];
  pixels: PixelCounts;
}

/** Changes that end the fighting, or come near it. The package exports it as `Fix`. */
export interface Cure extends Attempt {
  /** The lines to paste, where the scene names an engine. Otherwise empty. */
  code: string[];
  /** For an offset, a move or a growth: from how many times the distance it holds, and how far from the camera that is. */
  holds?: { times: number; distance: number };
  /** What no line can do, and what drawing it could not prove. */
  caveat?: string;
  /** The whole scene with the changes made, and all of its views. */
  scene: SceneFile;
}

export interface NoHelp extends Attempt {
  /** What was wrong with the picture, such as "17,060 pixels still fight". */
  reason: string;
}

/** Something that is often taken for z-fighting. */
export interface LookAlike {
  name: string;
  sentence: string;
  /** The scene holds what would cause it. */
  found: boolean;
}

/** What the planes cut from the scene as it is. */
export interface Clipping {
  sentence: string;
  /** The objects that reach past each plane, in the views that have clipped pixels. */
  near: string[];
  far: string[];
}

/** Faces of a model that lie in one plane. No depth setting parts them, in any view. */
export interface Overlaps {
  /** How many spots are plain, and the first of each of the worst faults. */
  count: number;
  /** The model is large, and a small part of it had so many that the rest was not scanned. */
  isSample?: true;
  spots: Spot[];
  /** The shell command that mends them. */
  command: string;
}

/** What is known before any remedy is tried. */
export interface Causes {
  /** Only for a model that has plain spots. */
  overlaps?: Overlaps;
  /** The names of the views that every count is summed over. */
  views: string[];
  engine?: EngineName;
  /** Of the scene as it is. */
  pixels: PixelCounts;
  /** Only where `pixels.clipped` is above 0. */
  clipping?: Clipping;
  /** The cameras that the scene's models hold, where no view is through one of them. */
  unusedCameras: string[];
  /** The most visible first. */
  causes: Diagnosis[];
}

/** What `advise --json` prints. */
export interface Advice extends Causes {
  /** Least invasive first. Each leaves no pixel fighting or at risk, clips no more, and shows nothing new. */
  fixes: Cure[];
  /** Other harmless changes that leave nothing visible, or next to no fighting. */
  nearFixes: Cure[];
  /** Where there is no fix: the harmless changes that came nearest, if any helped. */
  closest?: Cure;
  /** Where there is no fix: what still fights after `closest`. */
  remains: Diagnosis[];
  /** Where there is no fix: the shell commands that mend the models whose faces lie in one plane. */
  mend: string[];
  noHelp: NoHelp[];
  /** Likeliest first. Where something is at risk, only those that are `found`. */
  lookAlikes: LookAlike[];
  /** False if the search ran out of its budget before it had tried every remedy. */
  complete: boolean;
  warnings: string[];
}
