import { parentPort, workerData } from 'node:worker_threads';
import { runTurboJpeg } from '../formats/images/turbo-jpeg.js';

parentPort?.postMessage(await runTurboJpeg(workerData, true));
