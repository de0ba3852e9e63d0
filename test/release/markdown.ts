import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FENCED = /^( *)```(\w*)(.*)\n([\s\S]*?)^\1```$/gm;

export const PAGES = [
  'README.md',
  ...['docs', 'scenarios', 'examples'].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith('.md'))
      .map((name) => join(folder, name)),
  ),
];

/** A page's fenced blocks, in order. One with a `title` is a file of that name. */
export function blocksOf(page: string) {
  return [...readFileSync(page, 'utf8').matchAll(FENCED)].map(([, indent, language, info, text]) => ({
    language,
    title: /title="([^"]+)"/.exec(info)?.[1],
    text: text.replace(new RegExp(`^${indent}`, 'gm'), ''),
  }));
}

const proseOf = (page: string) => readFileSync(page, 'utf8').replace(FENCED, '');

/** The targets of a page's links and images that are not on the web. */
export function linksOf(page: string) {
  const prose = proseOf(page).replace(/`[^`\n]*`|\$\$[^$]*\$\$/g, '');
  return [...prose.matchAll(/\]\(([^)\s]+)\)/g)].map(([, target]) => target).filter((target) => !/^\w+:/.test(target));
}

/** The anchors of a page's headings, as GitHub spells them. */
export function anchorsOf(page: string) {
  const headings = existsSync(page) ? (proseOf(page).match(/(?<=^#+ ).*/gm) ?? []) : [];
  const seen = new Map();
  return headings.map((heading) => {
    const anchor = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    const earlier = seen.get(anchor) ?? 0;
    seen.set(anchor, earlier + 1);
    return earlier ? `${anchor}-${earlier}` : anchor;
  });
}

/** The words of a command, as sh, cmd and PowerShell all read them. What they would read differently is refused. */
export function wordsOf(line: string) {
  const words = line.replace(/\s+#[^"]*$/, '').match(/(?:"[^"]*"|[^\s"])+/g) ?? [];
  for (const word of words) {
    const bare = word.replace(/"[^"$`]*"/g, '');
    if (word !== '>' && /["'$`\\|&;<>(){}[\]]/.test(bare)) throw new Error(`shells differ on ${word}, in: ${line}`);
  }
  return words.map((word) => word.replaceAll('"', ''));
}
