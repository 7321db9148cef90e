import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';

/** The release that speed is held against. */
export const RELEASE = '327afb3';

/** The folder of a build of a commit. It uses this checkout's packages, so `clipper2-ts` stays for 5907743. */
export function releaseFolder(commit = RELEASE): string {
  const cwd = resolve(`out/.release-${commit}`);
  if (existsSync(`${cwd}/dist/types`)) return cwd;
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  execFileSync('tar', ['-x'], { cwd, input: execFileSync('git', ['archive', commit], { maxBuffer: 1 << 28 }) });
  symlinkSync(resolve('node_modules'), `${cwd}/node_modules`, 'junction');
  execFileSync('npm', ['run', 'build', '--silent'], { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
  return cwd;
}
