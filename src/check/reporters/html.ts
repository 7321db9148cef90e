import { areaWords, causeLines, describeFault } from '../../scan/summary.js';
import { counted, thousands } from '../../words.js';
import {
  type Evidence,
  type Failure,
  type Fault,
  type FileResult,
  failingViews,
  type LeftOut,
  pixelExcess,
  type ViewResult,
  worstFirst,
} from '../result.js';
import { STYLE } from './html-style.js';
import { escapeMarkup as text } from './markup.js';
import { describeOutcome, describeTotals, leftOutLines } from './summary.js';
import { BRIEF, closingLines, describeFailure, FULL, pairLines, remarkLines, scanReasons } from './text.js';

/** A browser still opens a page with this many characters of pictures. */
const MOST_PICTURE_TEXT = 50_000_000;
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/** A PNG file as base64, or nothing if it cannot be read. */
export type PictureReader = (path: string) => string | undefined;
type Pictures = ReadonlyMap<Evidence, string>;

/** Every file's worst picture comes before any file's second, in case there is no room for all. */
function choosePictures(results: readonly FileResult[], read: PictureReader): Pictures {
  const ranked = results.flatMap(({ views, scan }) =>
    [...(scan?.faults ?? []), ...failingViews(views)].map((shown, rank) => ({ shown, rank })),
  );
  const pictures = new Map<Evidence, string>();
  let room = MOST_PICTURE_TEXT;
  for (const { shown } of ranked.sort((a, b) => a.rank - b.rank)) {
    const picture = shown.picture && room > 0 && read(shown.picture);
    if (!picture) continue;
    pictures.set(shown, picture);
    room -= picture.length;
  }
  return pictures;
}

function list(kind: string, items: readonly string[]): string {
  return items.length === 0 ? '' : `<ul class="${kind}">${items.map((item) => `<li>${item}</li>`).join('')}</ul>`;
}

/** The first few items, with the rest behind a click. */
function folded(items: readonly string[], shown: number, noun: string): string {
  const rest = items.slice(shown);
  const more = `<details><summary class="dim">${counted(rest.length, `more ${noun}`)}</summary>${rest.join('')}</details>`;
  return items.slice(0, shown).join('') + (rest.length > 0 ? more : '');
}

function failureHtml(failure: Failure, view: ViewResult): string {
  const pairs = pairLines(failure, view).map(text);
  return `<div><p class="failed">${text(describeFailure(failure))}</p>${list('pairs', pairs)}</div>`;
}

function article(evidence: Evidence, title: string, body: string, pictures: Pictures): string {
  const picture = pictures.get(evidence);
  return [
    '<article>',
    picture ? `<img alt="${text(title)}, with its z-fighting marked" src="data:image/png;base64,${picture}">` : '',
    `<div><h3>${text(title)}</h3>${body}`,
    evidence.command ? `<pre>${text(evidence.command)}</pre>` : '',
    evidence.picture ? `<p class="dim"><code>${text(evidence.picture)}</code></p>` : '',
    '</div></article>',
  ].join('');
}

function viewHtml(view: ViewResult, pictures: Pictures): string {
  return article(
    view,
    `View ${view.name}`,
    folded(
      view.failures.map((failure) => failureHtml(failure, view)),
      BRIEF.failures,
      'failure',
    ),
    pictures,
  );
}

function faultHtml(fault: Fault, pictures: Pictures): string {
  const body = `<p class="failed">${text(describeFault(fault.spot, fault.repeats))}</p>${list('pairs', causeLines(fault.spot).map(text))}`;
  return article(fault, `Spot ${fault.spot.fault}`, body, pictures);
}

function fileHtml(result: FileResult, index: number, pictures: Pictures): string {
  const { scan, error } = result;
  const faults = scan?.faults.map((fault) => faultHtml(fault, pictures)) ?? [];
  const views = failingViews(result.views).map((view) => viewHtml(view, pictures));
  return [
    `<section id="file-${index}"><header><h2>${text(result.file)}</h2>`,
    `<p class="${result.status}">${describeOutcome(result)}</p></header>`,
    error === undefined ? '' : `<p>${text(error)}</p>`,
    list('failed', scan ? scanReasons(scan).map(text) : []),
    folded(faults, 1, 'spot'),
    folded(views, 1, 'view'),
    list('pairs', [...(scan ? closingLines(scan, scan.faults) : []), ...remarkLines(result)].map(text)),
    '</section>',
  ].join('');
}

function indexHtml(notable: readonly FileResult[]): string {
  const cell = (figure: number | undefined, show = thousands): string => `<td>${figure ? show(figure) : ''}</td>`;
  const rows = notable.map((result, index) => {
    const { file, status, scan, views } = result;
    const link = `<th><span class="${status}">●</span> <a href="#file-${index}">${text(file)}</a></th>`;
    const figures = [
      cell(scan?.failing),
      cell(scan?.area, areaWords),
      cell(failingViews(views).length),
      cell(pixelExcess(result)),
    ];
    return `<tr>${link}${figures.join('')}</tr>`;
  });
  const head = '<tr class="dim"><th>Worst first</th><td>Spots</td><td>Area</td><td>Views</td><td>Pixels</td></tr>';
  return `<nav><table>${head}${rows.join('')}</table></nav>`;
}

function headerHtml(results: readonly FileResult[], notable: readonly FileResult[]): string {
  const bar = (['failed', 'error', 'passed'] as const).map((status) => {
    const count = results.filter((result) => result.status === status).length;
    return count > 0 ? `<span class="${status}" style="flex:${count}"></span>` : '';
  });
  return [
    `<header><p class="dim">zfight check</p><h1>${describeTotals(results)}</h1><div class="bar">${bar.join('')}</div>`,
    notable.length > 0 ? indexHtml(notable) : '',
    '</header>',
  ].join('');
}

/** One page that needs no other file, no script and no network. */
export function htmlReport(results: readonly FileResult[], leftOut: readonly LeftOut[], read: PictureReader): string {
  const notable = worstFirst(results.filter((result) => result.status !== 'passed' || remarkLines(result).length > 0));
  const pictures = choosePictures(notable, read);
  const passed = results.filter(({ status }) => status === 'passed').map(({ file }) => text(file));
  const summary = `<summary class="passed">${counted(passed.length, 'file')} passed</summary>`;
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    `<title>zfight check, ${describeTotals(results)}</title><style>${STYLE}</style></head><body>`,
    headerHtml(results, notable),
    '<main>',
    ...notable.map((result, index) => fileHtml(result, index, pictures)),
    leftOut.length > 0
      ? `<section><div><pre class="plain">${leftOutLines(leftOut, FULL).map(text).join('\n').trimEnd()}</pre></div></section>`
      : '',
    passed.length > 0
      ? `<section><details${notable.length === 0 ? ' open' : ''}>${summary}${list('files', passed)}</details></section>`
      : '',
    '</main></body></html>\n',
  ].join('\n');
}
