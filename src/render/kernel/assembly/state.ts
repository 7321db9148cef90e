// biome-ignore-all lint/style/useConst: the host assigns these
// What the host sets by name before it calls in. Globals belong to one instance, and so to one thread.
// Nothing here is static data or allocated: a second instance would reset both.

// Addresses of the store's arrays.
export let indices: usize = 0;
export let owners: usize = 0;
export let kinds: usize = 0;
export let offsets: usize = 0;
export let vertices: usize = 0;
export let runs: usize = 0;
export let margins: usize = 0;
export let bins: usize = 0;
export let scratch: usize = 0;
export let contested: usize = 0;

// The planes that the pass draws into.
export let stride: i32 = 0;
export let outDepth: usize = 0;
export let outIds: usize = 0;
export let outFlags: usize = 0;
export let outIntended: usize = 0;
export let outContenders: usize = 0;
export let outBlend: usize = 0;
export let outIntendedBlend: usize = 0;

// The pass.
export let width: i32 = 0;
export let height: i32 = 0;
export let orthographic: bool = false;
export let near: f32 = 0;
export let far: f32 = 0;
export let openFar: bool = false;
export let guardX: f32 = 0;
export let guardY: f32 = 0;
export let subpixelBits: i32 = 0;
export let signedClip: bool = false;
export let reversed: bool = false;
export let bits: i32 = 0;
export let isFloat: bool = false;
export let lastWins: bool = false;
export let drawsClearCode: bool = false;
export let search: bool = false;
export let hasCutOuts: bool = false;
export let ignoresAny: bool = false;
export let coplanarCosine: f64 = 0;

// Its curve, if it has one.
export let curveAtPixel: bool = false;
export let curveAtVertex: bool = false;
export let curveIsLog: bool = false;
export let curveGain: f64 = 0;
export let curveShift: f64 = 0;
export let curveScale: f64 = 0;
