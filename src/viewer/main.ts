// The page's script. It keeps the state and shows it; workers do all the drawing.

import { byId, bytesIn } from './dom.js';
import { Link } from './link.js';
import type { Embedded } from './origin.js';
import { startPainter } from './painter.js';
import { unpack } from './parcel.js';
import { openSetup } from './setup.js';
import { PageStore } from './store.js';
import { showAdvice } from './ui/advice.js';
import { showCounts, showSubject } from './ui/counts.js';
import { acceptFiles, offerExports } from './ui/files.js';
import { followGestures } from './ui/gestures.js';
import { offerMend } from './ui/mend.js';
import { showNotices } from './ui/notice.js';
import { showOverlay } from './ui/overlay.js';
import { showPairs } from './ui/pairs.js';
import { showPicture } from './ui/picture.js';
import { showPixel } from './ui/pixel.js';
import { showPlanes } from './ui/planes.js';
import { showPlot } from './ui/plot.js';
import { showSettings } from './ui/settings.js';
import { showSpots } from './ui/spots.js';

async function start(): Promise<void> {
  const link = new Link();
  const embedded = unpack(bytesIn('scene')) as Embedded;
  const store = new PageStore(openSetup({ ...embedded, models: await link.call('import', embedded.sources) }));

  startPainter(store, link, (busy) => {
    byId('stage').ariaBusy = String(busy);
  });
  showPicture(store);
  showOverlay(store);
  followGestures(store);
  showCounts(store);
  showSubject(store);
  showPlanes(store);
  showSettings(store);
  showSpots(store);
  offerMend(store);
  showPairs(store, link);
  showPixel(store, link);
  showPlot(store);
  showAdvice(store);
  acceptFiles(store);
  offerExports(store, link);
  showNotices(store);
}

start().catch((error) => {
  byId('verdict').textContent = `The page could not start: ${error.message}`;
  throw error;
});
