// Rewrites the two committed files that follow from the code: the JSON Schema of scenarios, and the pinned surface.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { scenarioSchema } from '#dist/src/scenario/json-schema.js';
import { currentSurface, PINNED } from '../test/contract/surface.mjs';

const SCHEMA = new URL('../scenarios/scenario.schema.json', import.meta.url);

// Names are only ever added, so a refresh cannot hide the loss of one.
const surface = JSON.parse(readFileSync(PINNED, 'utf8'));
for (const [heading, names] of Object.entries(await currentSurface())) {
  surface[heading] = [...new Set([...(surface[heading] ?? []), ...names])];
}

writeFileSync(PINNED, JSON.stringify(surface));
writeFileSync(SCHEMA, JSON.stringify(scenarioSchema(), null, 2));

const biome = createRequire(import.meta.url).resolve('@biomejs/biome/bin/biome');
execFileSync(process.execPath, [biome, 'format', '--write', ...[PINNED, SCHEMA].map((url) => fileURLToPath(url))]);
