import { statSync, writeFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';

const OUTPUT = 'src/render/kernel/binary.generated.ts';
const INPUTS = [
  'src/render/kernel/assembly/**/*.ts',
  'src/render/kernel/records.ts',
  'src/render/raster/{constants,flags,polygon-offset}.ts',
  'scripts/build-kernel.ts',
];

/** Set KERNEL_DEBUG to keep the functions' names, for a profiler. */
const KEEPS_NAMES = Boolean(process.env.KERNEL_DEBUG);

function changedAt(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** V8 inlines no WebAssembly call, and each one spills every vector. The compiler's own limit suits small downloads. */
async function inlined(binary: Uint8Array): Promise<Uint8Array> {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const module = binaryen.readBinary(binary);
  const features = [
    'SIMD128',
    'Atomics',
    'BulkMemory',
    'BulkMemoryOpt',
    'MutableGlobals',
    'NontrappingFPToInt',
    'SignExt',
  ] as const;
  module.setFeatures(features.reduce((all, name) => all | binaryen.Features[name], 0));
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(KEEPS_NAMES);
  binaryen.setAlwaysInlineMaxSize(100);
  module.runPasses(['inlining-optimizing']);
  return module.emitBinary();
}

/** Compiles the SIMD kernel into a module of base64, so that bundles and browsers need no file beside them. */
export async function buildKernel(): Promise<void> {
  if (globSync(INPUTS).every((input) => changedAt(input) < changedAt(OUTPUT))) return;
  const { default: asc } = await import('assemblyscript/asc');
  let binary: Uint8Array | undefined;
  const { error } = await asc.main(
    [
      'src/render/kernel/assembly/index.ts',
      ...[
        '--outFile',
        'kernel.wasm',
        '--optimizeLevel',
        '3',
        '--noAssert',
        ...(KEEPS_NAMES ? ['--debug'] : []),
        '--runtime',
        'stub',
        '--use',
        'abort=',
      ],
      ...['--enable', 'simd,threads', '--importMemory', '--sharedMemory', '--noExportMemory'],
      ...['--initialMemory', '1', '--maximumMemory', '65536'],
      // It warns of vectors passed between the kernel's own files. None reaches JavaScript.
      ...['--disableWarning', '112'],
    ],
    {
      stderr: process.stderr,
      writeFile: (_name, contents) => {
        if (typeof contents !== 'string') binary = contents;
      },
    },
  );
  if (error || !binary) throw error ?? new Error('AssemblyScript wrote no binary');
  binary = await inlined(binary);
  const base64 = Buffer.from(binary).toString('base64');
  writeFileSync(OUTPUT, `export const KERNEL_BASE64: string = '${base64}';\n`);
}
