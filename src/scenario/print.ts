import { Document, isScalar, visit } from 'yaml';
import type { Scenario } from './scenario.js';

/** A scenario as YAML to edit, with each list of numbers or names on one line. It reads back as the same scenario. */
export function printScenario(scenario: Scenario): string {
  const document = new Document(scenario, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_key, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
