// Serves a folder on loopback, since a page that is opened as a file cannot load modules or models.

import { createReadStream, realpathSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { attempt } from '../../errors.js';
import { isWithin, statOf } from '../paths.js';

/** Browsers insist on these, and sniff the rest. */
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.htm': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

export interface ServedFolder {
  origin: string;
  close(): void;
}

/** The page is not trusted, so it gets nothing hidden, and nothing that a link leads to outside the folder. */
function fileAt(root: string, url: string): string | undefined {
  const steps = attempt(() => decodeURIComponent(url.split('?')[0]))?.split(/[\\/]/);
  if (!steps || steps.some((step) => step.startsWith('.'))) return undefined;
  const named = join(root, ...steps);
  const real = attempt(() => realpathSync(statOf(named)?.isDirectory() ? join(named, 'index.html') : named));
  // Package managers fill node_modules with links.
  const isServed = real && (steps.includes('node_modules') || isWithin(root, real));
  return isServed && statOf(real)?.isFile() ? real : undefined;
}

/** `served` gathers the files that are asked for. */
export async function serve(folder: string, served = new Set<string>()): Promise<ServedFolder> {
  const root = realpathSync(folder);
  const server = createServer(({ url = '/', headers }, response) => {
    // Under any other name, the request comes from a site that has pointed its own name here.
    const file = headers.host === host ? fileAt(root, url) : undefined;
    if (!file) return void response.writeHead(404).end();
    served.add(file);
    response.writeHead(200, { 'content-type': TYPES[extname(file).toLowerCase()] ?? 'application/octet-stream' });
    createReadStream(file)
      .on('error', () => response.destroy())
      .pipe(response);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    origin: `http://${host}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
