import { type core, type ZodType, z } from 'zod';
import { billParameters } from '../assets/bill.js';
import { EQUITIES } from '../assets/equities.js';
import { economiesWith, type PartDefinition, schemaOf, sdfsWith } from './parts.js';
import type { Plugin } from './scenario.js';
import { plainSections, simulationSection } from './sections.js';

type JsonSchema = core.JSONSchema.BaseSchema;

/** 3.55%, 1/12 and 1_000_000 are numbers to us and texts to an editor. */
const NUMBER_AS_TEXT = '^[-+−]?[0-9._]+([eE][-+−]?[0-9]+)?( ?/ ?[0-9._]+)? ?%?$';

function converted(schema: ZodType): JsonSchema {
  const { $schema: _, ...json } = z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override({ jsonSchema }) {
      const { type } = jsonSchema;
      if (type === 'object') jsonSchema.additionalProperties ??= false;
      if (type === 'number' || type === 'integer') {
        Object.assign(jsonSchema, { type: [type, 'string'], pattern: NUMBER_AS_TEXT });
      }
    },
  });
  return json;
}

/** A part whose fields depend on its `type`. Conditions, unlike alternatives, let an editor name the faulty field. */
function partSchema(description: string, definitions: readonly PartDefinition[], defaultType?: string): JsonSchema {
  return {
    description,
    type: 'object',
    properties: { type: { enum: definitions.map(({ name }) => name), default: defaultType } },
    required: defaultType ? [] : ['type'],
    allOf: definitions.map((definition) => {
      const { name, summary } = definition;
      const fields = converted(schemaOf(definition));
      return {
        if: { properties: { type: { const: name } }, required: name === defaultType ? [] : ['type'] },
        // biome-ignore lint/suspicious/noThenProperty: the keyword of JSON Schema
        then: { ...fields, properties: { type: { const: name, description: summary }, ...fields.properties } },
      };
    }),
  };
}

/** The JSON Schema from which an editor completes and checks scenario files. */
export function scenarioSchema(plugins: readonly Plugin[] = []): object {
  const simulation = converted(simulationSection);
  Object.assign(simulation.properties?.seed ?? {}, { type: ['string', 'number'], default: 1 });
  const schema: JsonSchema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'disaster-mc scenario',
    type: 'object',
    required: ['economy', 'sdf'],
    additionalProperties: false,
    properties: {
      $schema: { type: 'string', description: 'Where an editor finds this schema' },
      version: { const: 1, description: 'Version of the scenario format' },
      ...converted(z.object(plainSections)).properties,
      economy: partSchema('Consumption and the states that move it', economiesWith(plugins)),
      sdf: partSchema('The stochastic discount factor', sdfsWith(plugins)),
      assets: {
        type: 'object',
        additionalProperties: false,
        properties: {
          equity: partSchema('The dividend stream', EQUITIES, EQUITIES[0].name),
          bill: converted(billParameters),
        },
      },
      simulation,
    },
  };
  return JSON.parse(JSON.stringify(schema));
}
