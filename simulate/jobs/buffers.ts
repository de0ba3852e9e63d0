import { MessageChannel, type MessagePort } from 'node:worker_threads';

/** The buffers that a value's arrays fill. Part of a buffer does not count, since the rest may still be in use. */
export function ownBuffers(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer && value.byteLength === value.buffer.byteLength) found.add(value.buffer);
  } else if (typeof value === 'object' && value !== null) {
    for (const part of Object.values(value)) ownBuffers(part, found);
  }
  return found;
}

let nowhere: MessagePort | undefined;

/**
 * Frees a value's arrays now, and leaves them empty. The collector would let some 64 MB of them pile up in each thread.
 * What is transferred through a closed port is dropped at once.
 */
export function free(value: unknown): void {
  if (!nowhere) {
    nowhere = new MessageChannel().port1;
    nowhere.close();
  }
  nowhere.postMessage(null, [...ownBuffers(value)]);
}
