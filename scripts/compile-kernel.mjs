import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const SOURCES = 'src/kernel/assembly';
const TARGET = 'src/kernel/binary.generated.ts';
// 16 MB, fixed, since growth would detach every column. No relaxed SIMD: its results differ between processors.
// Warning 112 is about calling v128 functions from JavaScript; they are exported only for each other.
const FLAGS =
  '-O3 --noAssert --enable simd --disableWarning 112 --runtime stub --use abort= --initialMemory 256 --maximumMemory 256';

/** Compiles every AssemblyScript file into one module, and embeds its bytes so that no file is read at run time. */
export async function compileKernel() {
  const files = readdirSync(SOURCES)
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${SOURCES}/${name}`);
  const hash = createHash('sha256').update(FLAGS);
  for (const file of files) hash.update(readFileSync(file));
  const stamp = `// ${hash.digest('hex')}\n`;
  if (existsSync(TARGET) && readFileSync(TARGET, 'utf8').startsWith(stamp)) return;

  const { main } = await import('assemblyscript/asc');
  let binary;
  const { error } = await main([...files, ...FLAGS.split(' '), '--outFile', 'kernel.wasm'], {
    stderr: process.stderr,
    writeFile: (_name, bytes) => {
      binary = bytes;
    },
  });
  if (error) throw error;
  writeFileSync(TARGET, `${stamp}export const KERNEL_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`);
}
