import { workerData } from 'node:worker_threads';
import { takeChunks } from '../scan/job.js';

takeChunks(workerData, () => {});
