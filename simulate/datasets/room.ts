import { statfs } from 'node:fs/promises';
import { dirname } from 'node:path';
import { describeBytes } from '../../files/bytes.js';
import { MachineError } from '../../src/errors.js';
import { grouped } from '../../src/scenario/numbers.js';

const NOTABLE_BYTES = 100e6;
/** The size is foretold from the first rows, so only a clear shortfall is refused. */
const CLEAR_SHORTFALL = 0.8;

/** Says how large a big dataset will be, and refuses one that the disk plainly cannot hold. */
export async function checkRoom(
  path: string,
  rows: number,
  bytes: number,
  onNotice?: (message: string) => void,
): Promise<void> {
  const size = `${grouped(rows)} rows will take about ${describeBytes(bytes)}`;
  // Some network file systems do not say, or say that they have no blocks at all.
  const disk = await statfs(dirname(path)).catch(() => undefined);
  const free = disk?.blocks ? disk.bavail * disk.bsize : Number.POSITIVE_INFINITY;
  if (free < CLEAR_SHORTFALL * bytes) {
    throw new MachineError(
      `${path}: ${size}, and the disk has ${describeBytes(free)} free. ` +
        'Ask for fewer paths, years or columns, or write elsewhere.',
    );
  }
  if (bytes >= NOTABLE_BYTES) onNotice?.(`${path}: ${size}.`);
}
