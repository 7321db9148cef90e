export const STYLE = `
:root { color-scheme: light dark; --page: #f6f7f9; --card: #fff; --well: #f1f3f6; --line: #dde1e7; --text: #1b1f27;
  --dim: #59616f; --failed: #b8420b; --error: #8a5a00; --passed: #0a7352; }
@media (prefers-color-scheme: dark) {
  :root { --page: #121419; --card: #1b1e25; --well: #14161c; --line: #2e333d; --text: #e6e8ec; --dim: #9aa2b1;
    --failed: #ff9059; --error: #e6b84c; --passed: #4fcf9f; }
}
* { box-sizing: border-box; }
body { max-width: 1240px; margin: 0 auto; padding: 32px 20px 64px; background: var(--page); color: var(--text);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1, h2, h3, p, ul { margin: 0; padding: 0; }
ul { list-style: none; }
a { color: inherit; text-underline-offset: 3px; text-decoration-color: var(--dim); }
h1 { font-size: clamp(20px, 4vw, 26px); line-height: 1.3; letter-spacing: -0.01em; }
h2, code, pre, .files { font-family: ui-monospace, Menlo, Consolas, monospace; }
h2 { font-size: 16px; }
h3 { font-size: 15px; }
.dim, .pairs { color: var(--dim); }
.failed { color: var(--failed); }
.error { color: var(--error); }
.passed { color: var(--passed); }
.bar { display: flex; gap: 2px; height: 6px; margin: 14px 0; border-radius: 3px; overflow: hidden; }
.bar span { min-width: 6px; background: currentColor; }
.files { columns: 340px; margin: 12px 0; font-size: 13px; line-height: 1.8; }
section { margin-top: 24px; border: 1px solid var(--line); border-radius: 10px; background: var(--card); }
section > header { display: flex; flex-wrap: wrap; gap: 2px 16px; align-items: baseline; justify-content: space-between; }
section > * { padding: 14px 18px; }
section > * + * { border-top: 1px solid var(--line); }
article { display: grid; grid-template-columns: minmax(0, 3fr) minmax(0, 2fr); gap: 20px; align-items: start; }
article > div:only-child { grid-column: 1 / -1; }
article > div > * + * { margin-top: 10px; }
img { width: 100%; max-height: 80vh; border-radius: 6px; background: #1b1b1b; object-fit: contain; }
.pairs { font-size: 14px; }
.pairs li { margin-top: 4px; padding-left: 10px; border-left: 2px solid var(--line); }
code { font-size: 12.5px; }
pre { margin: 0; padding: 8px 10px; border: 1px solid var(--line); border-radius: 6px; background: var(--well);
  font-size: 12.5px; white-space: pre-wrap; user-select: all; }
pre.plain { padding: 0; border: 0; background: none; user-select: auto; }
table { width: 100%; margin: 12px 0; border-collapse: collapse; font-size: 13px; }
th, td { padding: 3px 0; border-bottom: 1px solid var(--line); font-weight: normal; text-align: left; }
td { padding-left: 16px; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
summary { cursor: pointer; }
details > article, details > div { margin-top: 16px; }
@media (max-width: 800px) { article { grid-template-columns: minmax(0, 1fr); gap: 12px; } }
`;
