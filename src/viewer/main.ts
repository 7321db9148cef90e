// The page's script. It keeps the state and shows it; workers do all the drawing.
import { Link } from './link.js';
import type { Origin } from './origin.js';
import { startPainter } from './painter.js';
import { unpack } from './parcel.js';
import { openSetup } from './setup.js';
import { PageStore } from './store.js';
import { showAdvice } from './ui/advice.js';
import { showCounts, showSubject } from './ui/counts.js';
import { byId } from './ui/dom.js';
import { acceptFiles, offerExports } from './ui/files.js';
import { followGestures } from './ui/gestures.js';
import { showNotices } from './ui/notice.js';
import { showPairs } from './ui/pairs.js';
import { showPicture } from './ui/picture.js';
import { showPixel } from './ui/pixel.js';
import { showPlanes } from './ui/planes.js';
import { showPlot } from './ui/plot.js';
import { showSettings } from './ui/settings.js';

function embeddedOrigin(): Origin {
  const binary = atob(byId('scene').textContent ?? '');
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return unpack(bytes) as Origin;
}

const store = new PageStore(openSetup(embeddedOrigin()));
const link = new Link();

startPainter(store, link, (busy) => {
  byId('stage').ariaBusy = String(busy);
});
showPicture(store);
followGestures(store);
showCounts(store);
showSubject(store);
showPlanes(store);
showSettings(store);
showPairs(store, link);
showPixel(store, link);
showPlot(store);
showAdvice(store);
acceptFiles(store);
offerExports(store, link);
showNotices(store);
