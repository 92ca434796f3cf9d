import { parse } from 'yaml';
import { z } from 'zod';

export interface Override {
  readonly variable: string;
  readonly path: readonly string[];
  readonly value: unknown;
}

function shapesOf(schema: z.core.$ZodType): z.ZodRawShape[] {
  if (schema instanceof z.ZodObject) return [schema.shape];
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(shapesOf);
  if (schema instanceof z.ZodPipe) return shapesOf(schema.in);
  return 'innerType' in schema._zod.def ? shapesOf(schema._zod.def.innerType as z.core.$ZodType) : [];
}

/** A variable is text, so each reading of it is tried: as it is, as YAML, and as a list with commas. */
function readVariable(text: string, schema: z.core.$ZodType): unknown {
  let asYaml: unknown = text;
  try {
    asYaml = parse(text, { logLevel: 'error' });
  } catch {}
  const readings = [text, asYaml, text.split(',').map((item) => item.trim())];
  const takesAnything = z.safeParse(schema, Symbol()).success;
  return takesAnything ? asYaml : (readings.find((value) => z.safeParse(schema, value).success) ?? asYaml);
}

/** The settings that variables give, outer ones first. An empty variable counts as unset. */
export function* overridesFrom(
  env: NodeJS.ProcessEnv,
  schema: z.core.$ZodType,
  parent: readonly string[] = [],
): Generator<Override> {
  for (const [name, field] of shapesOf(schema).flatMap((shape) => Object.entries(shape))) {
    const path = [...parent, name];
    const variable = `TRIMTAB_${path.join('_').toUpperCase()}`;
    const text = env[variable];
    if (text) yield { variable, path, value: readVariable(text, field) };
    yield* overridesFrom(env, field, path);
  }
}
