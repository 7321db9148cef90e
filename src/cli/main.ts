#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { describeFailure } from '../errors.js';
import { ADVISE } from './advise.js';
import { BENCH } from './bench.js';
import { CAPTURE } from './capture.js';
import { CHECK } from './check.js';
import { COMPARE } from './compare.js';
import { FIX } from './fix.js';
import { PRECISION } from './precision.js';
import { PROBE } from './probe.js';
import { RENDER } from './render.js';
import { SCAN } from './scan.js';
import { mayFillHeap, supervise } from './supervise.js';
import { printError } from './terminal.js';
import { VIEW } from './view.js';

const BAD_INPUT = 2;

/** A command that was made apart knows nothing of how its parent prints and exits. */
function passSettingsDown(parent: Command): void {
  for (const command of parent.commands) passSettingsDown(command.copyInheritedSettings(parent));
}

function buildProgram(): Command {
  const { version } = createRequire(import.meta.url)('zfight/package.json');
  const program = new Command('zfight')
    .description('Reproduce, count and fix z-fighting with an emulated depth buffer.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text) => text.trimEnd().split('\n').forEach(printError) });
  for (const command of [RENDER, CAPTURE, SCAN, FIX, CHECK, ADVISE, COMPARE, PROBE, PRECISION, VIEW, BENCH])
    program.addCommand(command);
  passSettingsDown(program);
  return program;
}

function onStreamError(error: NodeJS.ErrnoException): void {
  // A reader that has had enough, as `head` does, is no fault, and must not hide a failed check.
  if (error.code === 'EPIPE') return;
  process.exitCode = BAD_INPUT;
  printError(`error: the results cannot be written: ${error.code === 'ENOSPC' ? 'the disk is full' : error.code}.`);
}

function onFailure(error: unknown): void {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof CommanderError) return;
  const { message, isInternal } = describeFailure(error);
  printError(isInternal ? message : `error: ${message}`);
  if (process.env.ZFIGHT_DEBUG) console.error(error);
}

process.stdout.on('error', onStreamError);
process.stderr.on('error', () => {});
(mayFillHeap(process.argv.slice(2)) ? supervise() : buildProgram().parseAsync()).catch(onFailure);
