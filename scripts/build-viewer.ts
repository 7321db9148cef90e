import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { deflateSync, strToU8 } from 'fflate';
import { FORMATS } from '../src/formats/table.js';

async function bundle(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    write: false,
    bundle: true,
    minify: true,
    format: 'iife',
    platform: 'browser',
    target: 'es2023',
  });
  const [{ text }] = outputFiles;
  // Either would end the element early, or hide its end from the HTML parser.
  const hazard = entry.endsWith('.css') ? /<\/style/i : /<\/script|<!--/i;
  if (hazard.test(text)) throw new Error(`${entry} cannot be put inline in a page`);
  return text;
}

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** Writes the page that `zfight view` puts a scene into. It travels alone, so it carries its libraries' licences. */
export async function buildViewer(notices: string): Promise<void> {
  const entries = ['main.ts', 'worker/main.ts', 'style/index.css'];
  const [script, worker, style] = await Promise.all(entries.map((entry) => bundle(`src/viewer/${entry}`)));
  // Workers made from blobs inherit this, so no part of the page can reach a network.
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)} 'wasm-unsafe-eval'`,
    `style-src ${hashOf(style)}`,
    'worker-src blob:',
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  // Its codecs and the mender would double the page.
  const packedWorker = Buffer.from(deflateSync(strToU8(worker), { level: 9 })).toString('base64');
  const parts: Record<string, string> = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">`,
    formats: FORMATS.map(({ name }) => name).join(', '),
    style: `<style>${style}</style>`,
    scripts: `<script id="worker-source" type="text/plain">${packedWorker}</script>\n<script>${script}</script>\n<script id="licences" type="text/plain">${notices}</script>`,
  };
  const page = readFileSync('src/viewer/page.html', 'utf8').replace(/\r\n/g, '\n');
  writeFileSync(
    'dist/viewer.html',
    page.replace(/<!--(policy|style|scripts|formats)-->/g, (_, name: string) => parts[name]),
  );
}
