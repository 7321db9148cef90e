import { CAPTURE_OPTIONS, type CaptureOptions } from '../capture/options.js';
import { explaining, ZFightError } from '../errors.js';
import type { CaptureResult } from '../node/capture/files.js';
import { readOptions } from '../options/table.js';

/**
 * Opens a URL, or a local HTML file or folder, in the browser that is installed, and records a frame.
 * It writes the capture and its picture, as `zfight capture` does.
 *
 * @example
 * const { pixels, capture: file } = await capture('http://localhost:5173/', { waitFor: 'window.ready' });
 */
export async function capture(page: string | URL, options: CaptureOptions = {}): Promise<CaptureResult> {
  if (typeof page !== 'string' && !(page instanceof URL))
    throw new ZFightError('expected a URL or a path. For a page that Playwright has open, use zfight/playwright.');
  const { captureToFiles } = await import('../node/capture/files.js');
  return (await explaining(() => captureToFiles(String(page), readOptions(CAPTURE_OPTIONS, options)))).result;
}
