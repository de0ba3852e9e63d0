import { comparison, LEGEND, type TextTable, tally } from './comparison.js';
import type { PapersOutput } from './papers.js';

const INTRODUCTION = `# Replication

The numbers that five papers print, beside ours. \`validate --papers\` carries the printed figures, computes ours on each
run with \`solve\`, \`calibrate\` and \`simulate\`, and exits with 1 if any check fails. It also writes this page:

\`\`\`bash
disaster-mc validate --papers --out docs/replication.md --force
\`\`\`

| Verdict | What the command checks |
|---|---|
| \`matches\` | Ours rounds to the printed value. For a statement in words, ours has the sign that the statement needs. |
| \`rounding\` | Ours is within a fixed distance of it, which the paper's rounding, solver or sampling explains. |
| \`erratum\` | The paper is wrong. Ours differs from it, and rounds to a correction that was derived apart from this program. |
| \`needs-data\` | The paper does not give what the number needs. Ours uses a stand-in if there is one, and need not agree. |
| \`failed\` | Anything else. |

Under \`--json\`, each of the \`checks\` has \`name\`, \`passed\`, \`paper\`, \`place\`, \`quantity\`, \`printed\` (as text), our \`value\`
and \`verdict\`. It may have a \`case\` (its row or column), an \`se\` and a \`reason\`.

A few figures are a paper's own arithmetic, which ours repeats: Meyerheim's γ of 65, Dolmas's 1.7% and his band in
footnote 25, and Guasoni and Huberman's equation 25. Errors in the papers' formulas are on the pages of the models:
[Meyerheim](models/iid.md), [Dolmas](models/chain.md), [Guasoni and Huberman](models/gbm-max.md), and
[Tsai and Wachter](models/jump-diffusion.md).`;

function wrapped(text: string, indent = ''): string {
  return text.replace(/(?=.{119})(.{1,118}) /g, `$1\n${indent}`);
}

function markdownTable({ head, rows }: TextTable): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  return [line(head), `|${'---|'.repeat(head.length)}`, ...rows.map(line)].join('\n');
}

/** The page docs/replication.md. It holds no version, date or timing, so it changes only when a number does. */
export function replicationPage(output: PapersOutput): string {
  const sections = output.papers.flatMap(({ name, title, notes, leftOut }) => {
    const { grids, singles, reasons } = comparison(output.checks.filter(({ paper }) => paper === name));
    const items = [
      ...reasons.map(([mark, text]) => `- **${mark}** ${text}`),
      ...leftOut.map(({ place, reason }) => `- **Left out:** ${place}. ${reason}`),
    ];
    return [
      `## ${title}`,
      ...notes.map((note) => wrapped(note)),
      ...[...grids, singles].map(markdownTable),
      items.map((item) => wrapped(item, '  ')).join('\n'),
    ];
  });
  return `${[INTRODUCTION, markdownTable(tally(output)), wrapped(LEGEND), ...sections].join('\n\n')}\n`;
}
