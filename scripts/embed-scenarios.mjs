import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

function texts(folder, ending) {
  const names = readdirSync(folder).filter((name) => name.endsWith(ending));
  return Object.fromEntries(
    names.sort().map((name) => [name.slice(0, -ending.length), readFileSync(`${folder}/${name}`, 'utf8')]),
  );
}

function sizeLaw(csv) {
  const [header, ...rows] = csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const column = (name) => rows.map((row) => (header.includes(name) ? Number(row[header.indexOf(name)]) : 1));
  return { values: column('size'), weights: column('weight') };
}

/** Puts the bundled scenarios and size laws into the source, so that the models need no file system. */
export function embedScenarios() {
  const laws = Object.entries(texts('scenarios/sizes', '.csv')).map(([name, csv]) => [name, sizeLaw(csv)]);
  writeFileSync(
    'src/disasters/bundled.generated.ts',
    `export const BUNDLED_SIZES: Record<string, { values: number[]; weights: number[] }> = ${JSON.stringify(Object.fromEntries(laws))};\n`,
  );
  writeFileSync(
    'src/scenario/bundled.generated.ts',
    `export const BUNDLED_SCENARIOS: Record<string, string> = ${JSON.stringify(texts('scenarios', '.yaml'))};\n`,
  );
}
