import { inflateSync } from 'fflate';
import { ZFightError } from '../errors.js';
import type { Scene } from '../formats/scene-file/scene.js';
import type { Progress } from '../options/kinds.js';
import { bytesIn } from './dom.js';
import type { Reply, Services, WorkerCall } from './worker/main.js';

type Result<Name extends keyof Services> = Awaited<ReturnType<Services[Name]>>;

let scriptUrl: string | undefined;

/** A page at a file URL can start a worker only from a blob. */
function startWorker(): Worker {
  scriptUrl ??= URL.createObjectURL(new Blob([inflateSync(bytesIn('worker-source'))], { type: 'text/javascript' }));
  return new Worker(scriptUrl);
}

/** Calls into a worker, which starts with the first call. Meshes are sent only when they change. */
export class Link {
  onProgress?: (progress: Progress) => void;
  private worker: Worker | undefined;
  private sent: Scene | undefined;
  private calls = 0;
  private readonly waiting = new Map<number, (reply: Omit<Reply, 'id'>) => void>();

  get busy(): boolean {
    return this.waiting.size > 0;
  }

  /** Makes a scene the one that later calls are about. */
  about(scene: Scene): this {
    if (scene === this.sent) return this;
    const { objects, ...settings } = scene.file;
    this.post({
      update: {
        settings,
        objects: objects === this.sent?.file.objects ? undefined : objects,
        models: scene.models === this.sent?.models ? undefined : scene.models,
      },
    });
    this.sent = scene;
    return this;
  }

  call<Name extends keyof Services>(name: Name, ...input: Parameters<Services[Name]>): Promise<Result<Name>> {
    const id = this.calls++;
    this.post({ id, name, input });
    return new Promise((resolve, reject) => {
      this.waiting.set(id, ({ result, error }) => {
        this.waiting.delete(id);
        if (error === undefined) resolve(result as Result<Name>);
        else reject(new ZFightError(error));
      });
    });
  }

  /** Ends the worker and frees its memory. Calls under way never settle. */
  stop(): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.sent = undefined;
    this.waiting.clear();
  }

  private post(message: WorkerCall): void {
    if (!this.worker) {
      this.worker = startWorker();
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) =>
        data.progress ? this.onProgress?.(data.progress) : this.waiting.get(data.id)?.(data);
      this.worker.onerror = ({ message: reason = 'it did not start' }) => {
        for (const reply of [...this.waiting.values()]) reply({ error: `the page's worker failed: ${reason}` });
        this.stop();
      };
    }
    this.worker.postMessage(message);
  }
}
