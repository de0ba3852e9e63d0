import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';

const OUT = 'dist/bundle';
/** The packages that every command loads. The others stay outside, and load when they are needed. */
const BUNDLED = ['commander', 'fastest-levenshtein', 'seedrandom', 'yaml', 'zod'];
/** The two ways in which the source names a module for a thread to load. */
const THREAD_MODULE = /new URL\('(\.[^']+\.js)', import\.meta\.url\)|(?<=module: )import\.meta\.url/g;

/** The bundle is one flat folder, so an entry has the same address from every chunk. */
function flatName(file) {
  return relative('dist', file).slice(0, -'.js'.length).replaceAll(sep, '-');
}

function target(file, neighbour) {
  return neighbour ? resolve(dirname(file), neighbour) : file;
}

const threadAddresses = {
  name: 'thread addresses',
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (relative('dist', path).startsWith('..')) return undefined;
      const contents = readFileSync(path, 'utf8').replace(THREAD_MODULE, (_, neighbour) => {
        return `new URL('./${flatName(target(path, neighbour))}.js', import.meta.url)${neighbour ? '' : '.href'}`;
      });
      return { contents };
    });
  },
};

/** zod would bring its messages in fifty languages. */
const englishOnly = {
  name: 'English only',
  setup: (bundler) => bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents: 'export {};' })),
};

/** A package's licence file, or else the section of its README that stands for one. */
function licenceOf(name) {
  const folder = join('node_modules', name);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const text = readFileSync(join(folder, file ?? 'README.md'), 'utf8');
  return `${name}\n\n${file ? text : text.slice(text.search(/^LICENSE/m))}`;
}

/**
 * Joins the command line's few hundred modules into a few files, and points `bin` at them. Node spends longer finding
 * and linking modules than a small run takes, and every thread pays that again.
 */
export async function bundleCli(bin, packages) {
  const modules = readdirSync('dist', { recursive: true }).filter((file) => file.endsWith('.js'));
  const entries = modules.flatMap((name) => {
    const file = resolve('dist', name);
    return [...readFileSync(file, 'utf8').matchAll(THREAD_MODULE)].map(([, neighbour]) => target(file, neighbour));
  });
  await build({
    entryPoints: [...new Set([resolve(bin), ...entries])].map((file) => ({ in: file, out: flatName(file) })),
    outdir: OUT,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    external: packages.filter((name) => !BUNDLED.includes(name)),
    // For the bundled CommonJS packages.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    plugins: [threadAddresses, englishOnly],
    logLevel: 'warning',
  });
  writeFileSync(join(OUT, 'LICENSES.txt'), BUNDLED.map(licenceOf).join('\n\n'));
  writeFileSync(bin, `#!/usr/bin/env node\nimport '../bundle/${flatName(bin)}.js';\n`);
}
