// Finds and starts the browser that is installed. None is ever downloaded.

import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import type { Browser } from 'playwright-core';
import type { CaptureOptions } from '../../capture/options.js';
import { ZFightError } from '../../errors.js';
import { statOf } from '../paths.js';
import { firstLineOf } from './page.js';

const COMMANDS = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'microsoft-edge',
  'microsoft-edge-stable',
];
const APPLICATIONS = ['Google Chrome', 'Chromium', 'Microsoft Edge'];
const PROGRAMS = [
  'Google/Chrome/Application/chrome.exe',
  'Chromium/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
];

const isFile = (path: string): boolean => statOf(path)?.isFile() === true;
const within = (folders: (string | undefined)[], names: string[]): string[] =>
  names.flatMap((name) => folders.flatMap((folder) => (folder ? join(folder, name) : [])));

function findBrowser(named: string | undefined): string {
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programs32 } = process.env;
  const onPath = (names: string[]): string[] => within(PATH.split(delimiter), names);
  const bundled = (name: string): string => `${name}.app/Contents/MacOS/${name}`;
  const places = named
    ? [resolve(named), ...onPath([named])]
    : [
        ...onPath(COMMANDS),
        ...within(['/Applications', join(homedir(), 'Applications')], APPLICATIONS.map(bundled)),
        ...within([PROGRAMFILES, programs32, LOCALAPPDATA], PROGRAMS),
      ];
  const found = places.find(isFile);
  if (found) return found;
  if (named)
    throw new ZFightError('no such program. Give --browser the path of Chrome, Chromium or Edge.', { file: named });
  throw new ZFightError('no Chrome, Chromium or Edge was found. Install one, or give its path with --browser.');
}

export async function launchBrowser({ browser, headed, sandbox = true }: CaptureOptions): Promise<Browser> {
  const executablePath = findBrowser(browser);
  const { chromium } = await import('playwright-core');
  try {
    return await chromium.launch({
      executablePath,
      headless: !headed,
      // As root, Chromium starts only without it.
      chromiumSandbox: sandbox && process.getuid?.() !== 0,
      // Lets WebGL run where there is no GPU.
      args: ['--enable-unsafe-swiftshader'],
    });
  } catch (error) {
    const log = String(error);
    const problem = /X ?server|\$DISPLAY/i.test(log)
      ? 'cannot open a window, as there is no display. Leave out --headed.'
      : /sandboxing failed|No usable sandbox/i.test(log)
        ? 'cannot start its sandbox on this system. For a page that you trust, add --no-sandbox.'
        : `did not start (${firstLineOf(error)}). Give --browser the path of Chrome, Chromium or Edge.`;
    throw new ZFightError(problem, { file: executablePath });
  }
}
