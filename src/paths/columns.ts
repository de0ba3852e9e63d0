import type { Step } from '../economies/step.js';
import { InputError } from '../errors.js';
import type { Column, Kernel } from '../kernel/kernel.js';

/** The engine's own tracked names begin with this, which keeps them apart from a user's and out of messages. */
export const INTERNAL = '\0';

export type MutableStep = { -readonly [Field in keyof Step]: Step[Field] };

/**
 * Columns by name. Reading a name that is not there says which are. The proxy that does so is the prototype, so a
 * plug-in that reads a column inside its loop pays nothing for it.
 */
function namedColumns(kernel: Kernel, names: readonly string[], complaint: (name: string) => string): Step['after'] {
  const guard = new Proxy(
    {},
    {
      get(_, name) {
        if (typeof name === 'symbol') return undefined;
        throw new InputError(complaint(name), 'sdf.type');
      },
    },
  );
  const entries = names.map((name): [string, PropertyDescriptor] => [
    name,
    { value: kernel.column(), enumerable: true },
  ]);
  return Object.create(guard, Object.fromEntries(entries));
}

function listed(names: readonly string[]): string {
  return names.filter((name) => !name.startsWith(INTERNAL)).join(', ') || 'none';
}

/** `reader` names the SDF, for the message when it asks for a column that the economy lacks. */
export function createStep(
  kernel: Kernel,
  values: readonly string[],
  integrals: readonly string[],
  reader: string,
): MutableStep {
  const noState = (name: string): string =>
    `${reader} reads the state "${name}", which this economy lacks. Its states are: ${listed(values)}.`;
  const noIntegral = (name: string): string =>
    `${reader} reads the integral "${name}", which it has not listed in tracks.integrals. Listed: ${listed(integrals)}.`;
  const column = (): Column => kernel.column();
  return {
    size: 0,
    time: 0,
    dt: 0,
    logGrowth: column(),
    logJump: column(),
    dividendJump: column(),
    disasters: column(),
    inDisaster: column(),
    logRecovery: column(),
    logWeight: column(),
    before: namedColumns(kernel, values, noState),
    after: namedColumns(kernel, values, noState),
    integral: namedColumns(kernel, integrals, noIntegral),
  };
}
