import { VERSION } from '../version.generated.js';
import type { Model, Output } from './scenario.js';

/** How a command's output begins. It carries the model's warnings, and then the command's own. */
export function output<Command extends string>(
  command: Command,
  model: Model,
  warnings: readonly string[] = [],
): Output<Command> {
  const forms = model.sdf.closedForms;
  const { name, exact } = forms?.method ?? { name: 'exact', exact: true };
  return {
    format: 1,
    version: VERSION,
    command,
    scenario: model.scenario,
    ...(forms && { method: { name, exact } }),
    warnings: [...new Set([...model.warnings, ...warnings])],
  };
}
