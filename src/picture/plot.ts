import type { Step } from '../depth/step.js';
import { clamp, log10 } from '../geometry/math.js';
import type { PlotOptions, PlotPoint } from './options.js';

export interface PlotCurve {
  label: string;
  steps: readonly Step[];
}

/** Whole powers of ten, laid between two coordinates. */
interface Axis {
  low: number;
  high: number;
  from: number;
  to: number;
}

interface Chart {
  x: Axis;
  y: Axis;
  paint(property: 'fill' | 'stroke', ink: Ink): string;
}

/** Light, then dark. The line colours are Okabe and Ito's, which colour-blind readers can tell apart. */
const COLORS = {
  paper: ['#ffffff', '#14171c'],
  ink: ['#1f242b', '#e3e7ec'],
  muted: ['#5b6470', '#9aa4b1'],
  grid: ['#e3e6ea', '#2a3039'],
  line0: ['#d55e00', '#ff8a47'],
  line1: ['#0072b2', '#56b4e9'],
  line2: ['#009e73', '#2fcf9f'],
  line3: ['#b4538a', '#e39ac4'],
  line4: ['#b88000', '#f0d442'],
} as const;
type Ink = keyof typeof COLORS;

const LINE_INKS = ['line0', 'line1', 'line2', 'line3', 'line4'] as const;
/** Neighbours in the list differ in dash as well as colour, so two curves that coincide both show. */
const DASHES = ['none', '9 4', '2 4', '12 4 2 4'];
const MARGIN = { left: 68, right: 22, top: 40, axis: 50 };
const ROW = 20;
const LETTER_WIDTH = 6.8;
const LONGEST_LABEL = 44;

const isPlottable = (value: number): boolean => value > 0 && value < Infinity;
const round = (value: number): number => Math.round(value * 10) / 10;

function escapeXml(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

function shorten(label: string, longest = LONGEST_LABEL): string {
  return label.length > longest ? `${label.slice(0, longest - 1)}…` : label;
}

function axisOver(values: number[], from: number, to: number): Axis {
  const powers = values.filter(isPlottable).map(log10);
  if (powers.length === 0) return { low: 0, high: 1, from, to };
  const low = Math.floor(Math.min(...powers) + 1e-9);
  return { low, high: Math.max(Math.ceil(Math.max(...powers) - 1e-9), low + 1), from, to };
}

function placePower({ low, high, from, to }: Axis, power: number): number {
  return round(from + (to - from) * clamp((power - low) / (high - low), 0, 1));
}

function place(axis: Axis, value: number): number {
  return isPlottable(value) ? placePower(axis, log10(value)) : axis.from;
}

function ticksOf({ low, high, from, to }: Axis, spacing: number): number[] {
  const stride = Math.ceil(((high - low) * spacing) / Math.abs(to - from));
  return Array.from({ length: high - low + 1 }, (_, index) => low + index).filter((power) => power % stride === 0);
}

function tickLabel(power: number): string {
  return power >= -3 && power <= 4 ? String(Number(`1e${power}`)) : `1e${power}`;
}

function text(chart: Chart, ink: Ink, x: number, y: number, content: string, attributes = ''): string {
  return `<text x="${round(x)}" y="${round(y)}" ${chart.paint('fill', ink)} ${attributes}>${escapeXml(content)}</text>`;
}

function drawAxes(chart: Chart, stepTitle: string): string[] {
  const { x, y } = chart;
  const across = ticksOf(x, 52).map((power) => ({ at: placePower(x, power), label: tickLabel(power) }));
  const up = ticksOf(y, 26).map((power) => ({ at: placePower(y, power), label: tickLabel(power) }));
  const grid = [
    ...across.map(({ at }) => `M${at} ${y.from}V${y.to}`),
    ...up.map(({ at }) => `M${x.from} ${at}H${x.to}`),
  ];
  const centred = 'text-anchor="middle"';
  return [
    `<path d="${grid.join('')}" ${chart.paint('stroke', 'grid')}/>`,
    `<path d="M${x.from} ${y.to}V${y.from}H${x.to}" ${chart.paint('stroke', 'muted')}/>`,
    ...across.map(({ at, label }) => text(chart, 'muted', at, y.from + 17, label, centred)),
    ...up.map(({ at, label }) => text(chart, 'muted', x.from - 7, at + 4, label, 'text-anchor="end"')),
    text(chart, 'ink', (x.from + x.to) / 2, y.from + 36, 'distance from the eye', centred),
    text(chart, 'ink', -(y.from + y.to) / 2, 18, stepTitle, `${centred} transform="rotate(-90)"`),
  ];
}

/** Where each curve's label goes, in rows under the chart. */
function legendSlots(curves: readonly PlotCurve[], width: number): { x: number; row: number }[] {
  let x = MARGIN.left;
  let row = 0;
  return curves.map(({ label }) => {
    const length = 52 + shorten(label).length * LETTER_WIDTH;
    if (x > MARGIN.left && x + length > width) [x, row] = [MARGIN.left, row + 1];
    x += length;
    return { x: round(x - length), row };
  });
}

function drawCurve(chart: Chart, curve: PlotCurve, index: number, slot: { x: number; row: number }): string {
  const color = chart.paint('stroke', LINE_INKS[index % LINE_INKS.length]);
  const pen = `${color} stroke-width="2" stroke-dasharray="${DASHES[index % DASHES.length]}"`;
  const points = curve.steps
    .filter(({ distance, step }) => isPlottable(distance) && isPlottable(step))
    .map(({ distance, step }) => `${place(chart.x, distance)},${place(chart.y, step)}`);
  const legendY = chart.y.from + MARGIN.axis + ROW * slot.row + 6;
  return [
    `<polyline points="${points.join(' ')}" ${pen} stroke-linejoin="round"/>`,
    `<path d="M${slot.x} ${legendY}h28" ${pen}/>`,
    text(chart, 'ink', slot.x + 34, legendY + 4, shorten(curve.label)),
  ].join('\n');
}

/** A label that would cover an earlier one is left to the point's tooltip. */
function drawPoints(chart: Chart, points: readonly PlotPoint[]): string[] {
  const taken: { left: number; right: number; y: number }[] = [];
  return points.map(({ label, distance, gap }, index) => {
    const [x, y] = [place(chart.x, distance), place(chart.y, gap)];
    const room = Math.max(x - chart.x.from, chart.x.to - x) - 8;
    const fitted = shorten(label, Math.min(Math.floor(room / LETTER_WIDTH), LONGEST_LABEL));
    const length = fitted.length * LETTER_WIDTH;
    const flipped = x + 8 + length > chart.x.to && x - chart.x.from > chart.x.to - x;
    const left = flipped ? x - 8 - length : x + 8;
    const free = taken.every((box) => Math.abs(box.y - y) > 13 || box.right < left || box.left > left + length);
    if (free) taken.push({ left, right: left + length, y });
    const onChart = isPlottable(gap) && log10(gap) >= chart.y.low;
    const dot = `<circle cx="${x}" cy="${y}" r="4" ${chart.paint(onChart ? 'fill' : 'stroke', 'ink')}/>`;
    const anchor = flipped ? 'text-anchor="end"' : '';
    const caption = free ? text(chart, 'ink', flipped ? x - 8 : left, y - 7, fitted, anchor) : '';
    return `<g data-point="${index}"><title>${escapeXml(label)}</title>${dot}${caption}</g>`;
  });
}

function darkStyle(): string {
  const rules = Object.entries(COLORS).map(
    ([ink, [, dark]]) => `.zf-fill-${ink}{fill:${dark}}.zf-stroke-${ink}{stroke:${dark}}`,
  );
  return `<style>@media (prefers-color-scheme:dark){${rules.join('')}}</style>`;
}

/** Step size against distance as a log-log chart, in SVG. */
export function plotSteps(curves: readonly PlotCurve[], options: PlotOptions = {}): string {
  const { title = 'Depth step by distance', points = [], theme = 'auto', width = 720, height = 440 } = options;
  const slots = legendSlots(curves, width);
  const floor = height - MARGIN.axis - ROW * ((slots.at(-1)?.row ?? -1) + 1);
  const steps = curves.flatMap((curve) => curve.steps);
  const sizes = steps.map(({ step }) => step);
  // A coplanar pair's gap is rounding noise, which must not stretch the chart.
  const leastGap = Math.min(...sizes) / 1000;
  const gaps = points.map(({ gap }) => gap).filter((gap) => gap >= leastGap);
  const distances = [...steps, ...points].map(({ distance }) => distance);
  const chart: Chart = {
    x: axisOver(distances, MARGIN.left, width - MARGIN.right),
    y: axisOver([...sizes, ...gaps], floor, MARGIN.top),
    paint: (property, ink) =>
      `${property}="${COLORS[ink][theme === 'dark' ? 1 : 0]}"${theme === 'auto' ? ` class="zf-${property}-${ink}"` : ''}`,
  };
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}"`,
    ` role="img" aria-label="${escapeXml(title)}" fill="none" font-family="system-ui, sans-serif" font-size="12">`,
    ...(theme === 'auto' ? [darkStyle()] : []),
    `<rect width="${width}" height="${height}" rx="6" ${chart.paint('fill', 'paper')}/>`,
    text(chart, 'ink', MARGIN.left, 25, title, 'font-size="14" font-weight="600"'),
    ...drawAxes(chart, points.length > 0 ? 'depth step, or gap of a pair' : 'one depth step'),
    ...curves.map((curve, index) => drawCurve(chart, curve, index, slots[index])),
    ...drawPoints(chart, points),
    '</svg>\n',
  ].join('\n');
}
