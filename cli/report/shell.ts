import { createHash } from 'node:crypto';

const STYLE = `
body { margin: 0 auto; max-width: 1380px; padding: 12px clamp(10px, 3vw, 36px) 48px; color: #1a1a1a; background: #fff;
  font: 15px/1.45 Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: clamp(21px, 3vw, 28px); line-height: 1.2; margin: 20px 0 8px; }
h2 { font-size: 20px; margin: 36px 0 14px; padding-bottom: 5px; border-bottom: 1px solid #ccc; }
p { margin: 5px 0; max-width: 90ch; }
header p, figcaption, .note, .gap { color: #4d4d4d; }
nav { display: flex; flex-wrap: wrap; gap: 4px 18px; margin-top: 12px; }
a { color: #005a8d; }
.warning { border-left: 4px solid #e69f00; background: #fdf6e7; padding: 6px 10px; margin: 10px 0; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 380px), 1fr)); gap: 24px; margin-bottom: 16px; }
figure { margin: 0; max-width: 620px; break-inside: avoid; }
figure svg { display: block; width: 100%; height: auto; }
figcaption { font-size: 13px; padding: 0 10px; }
.save { display: flex; gap: 8px; margin: 8px 0; }
button { font: inherit; font-size: 13px; padding: 5px 11px; color: #005a8d; background: #fff; border: 1px solid #b3b3b3;
  border-radius: 4px; cursor: pointer; }
button:hover { background: #eef5fa; }
.tables { display: flex; flex-wrap: wrap; gap: 18px 40px; margin-bottom: 12px; }
.list { width: 100%; }
h3 { font-size: 16px; margin: 14px 0 4px; }
.table { max-width: 100%; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; border-block: 2px solid #1a1a1a; }
th, td { padding: 3px 10px; text-align: right; white-space: nowrap; vertical-align: top; }
thead th { border-bottom: 1px solid #1a1a1a; vertical-align: bottom; }
tbody th { font-weight: normal; }
tbody tr:nth-child(even) { background: #f5f5f5; }
th:first-child, .prose th, .prose td { text-align: left; white-space: normal; min-width: 9em; max-width: 60ch; }
pre { background: #f5f5f5; padding: 12px; font-size: 13px; white-space: pre-wrap; }
@media print { .save, nav { display: none; } h2 { break-after: avoid; } }
`;

/** A button with no text of its own saves the SVG of its figure. */
const SCRIPT = `
document.addEventListener('click', ({ target }) => {
  const { file, type, text } = target.dataset;
  if (!file) return;
  const content = text ?? new XMLSerializer().serializeToString(target.closest('figure').querySelector('svg'));
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = file;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
});
`;

export function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

/** The document around a report's body. Its policy lets a browser fetch nothing, and run only the script above. */
export function documentOf(title: string, body: string): string {
  const digest = createHash('sha256').update(SCRIPT).digest('base64');
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${digest}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
${body}
<script>${SCRIPT}</script>
</body>
</html>
`;
}
