// A worker thread that checks one file after another.

import { parentPort, workerData } from 'node:worker_threads';
import { type CheckTask, checkFile } from './file.js';

parentPort?.on('message', async (task: CheckTask) => parentPort?.postMessage(await checkFile(task, workerData)));
