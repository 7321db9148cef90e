// Two buildings, whose roofs are level in the fighting page. They stand on the corner of four tiles.
import { Map as MapLibre } from '/node_modules/maplibre-gl/dist/maplibre-gl.mjs';
import { GAP, has, STEP } from './options.js';

document.body.innerHTML = '<div style="width:240px;height:160px"></div>';
const building = (half, height, color) => ({
  type: 'Feature',
  properties: { height, color },
  geometry: {
    type: 'Polygon',
    coordinates: [
      [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
        [-1, -1],
      ].map((corner) => corner.map((side) => side * half)),
    ],
  },
});
const data = {
  type: 'FeatureCollection',
  features: [building(0.0006, 20, '#00f'), building(0.0003, 20 + 50 * GAP, '#f00')],
};
const map = new MapLibre({
  container: document.body.firstChild,
  attributionControl: false,
  center: [0, 0],
  zoom: 16,
  pitch: 50,
  bearing: 25,
  style: {
    version: 8,
    sources: { town: { type: 'geojson', data } },
    layers: [
      { id: 'ground', type: 'background', paint: { 'background-color': '#444' } },
      { id: 'plots', type: 'fill', source: 'town', paint: { 'fill-color': '#0a0' } },
      {
        id: 'buildings',
        type: 'fill-extrusion',
        source: 'town',
        paint: {
          'fill-extrusion-height': ['get', 'height'],
          'fill-extrusion-color': ['get', 'color'],
          'fill-extrusion-opacity': has('translucent') ? 0.8 : 1,
        },
      },
    ],
  },
});
window.nudge = async (step) => {
  map.setZoom(16 + (step * STEP) / 5);
  await map.once('idle');
};
await map.once('idle');
window.ready = true;
