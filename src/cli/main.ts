#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { messageOf, ZFightError } from '../errors.js';
import { addAdviseCommand } from './advise.js';
import { addBenchCommand } from './bench.js';
import { addCaptureCommand } from './capture.js';
import { addCheckCommand } from './check.js';
import { addCompareCommand } from './compare.js';
import { addFixCommand } from './fix.js';
import { addPrecisionCommand } from './precision.js';
import { addProbeCommand } from './probe.js';
import { addRenderCommand } from './render.js';
import { addScanCommand } from './scan.js';
import { printError } from './terminal.js';
import { addViewCommand } from './view.js';

const BAD_INPUT = 2;

function buildProgram(): Command {
  const { version } = createRequire(import.meta.url)('zfight/package.json');
  const program = new Command('zfight')
    .description('Reproduce, count and fix z-fighting with an emulated depth buffer.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text) => text.trimEnd().split('\n').forEach(printError) });
  addRenderCommand(program);
  addCaptureCommand(program);
  addScanCommand(program);
  addFixCommand(program);
  addCheckCommand(program);
  addAdviseCommand(program);
  addCompareCommand(program);
  addProbeCommand(program);
  addPrecisionCommand(program);
  addViewCommand(program);
  addBenchCommand(program);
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
  printError(`${error instanceof ZFightError ? 'error' : 'internal error'}: ${messageOf(error)}`);
  if (process.env.ZFIGHT_DEBUG) console.error(error);
}

process.stdout.on('error', onStreamError);
process.stderr.on('error', () => {});
buildProgram().parseAsync().catch(onFailure);
