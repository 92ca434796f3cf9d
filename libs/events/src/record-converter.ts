import { InvalidDataError } from './errors.ts';

export type Fields = Record<string, unknown>;

/** Converts one value between an outside form and the form that code works with. */
export interface Converter {
  read(value: unknown, path: string): unknown;
  write(value: unknown): unknown;
}

export interface Field extends Converter {
  readonly name: string;
  readonly fallback: unknown;
  readonly required: boolean;
}

/** Both add to `target`, and give it. */
export interface RecordConverter {
  readonly fields: readonly Field[];
  /** `prefix` goes before a field's name in an error. */
  read(target: Fields, source: Readonly<Fields>, prefix?: string): Fields;
  write(target: Fields, source: object): Fields;
}

function readField(field: Field, raw: unknown, prefix: string): unknown {
  const value =
    raw === undefined || raw === null ? null : field.read(raw, prefix ? prefix + field.name : field.name);
  if (field.required && (value === null || value === ''))
    throw new InvalidDataError(prefix + field.name, 'is required');
  return value ?? field.fallback;
}

export function loopingConverter(fields: readonly Field[]): RecordConverter {
  return {
    fields,
    read(target, source, prefix = '') {
      for (const field of fields) {
        const value = readField(field, source[field.name], prefix);
        if (value !== null) target[field.name] = value;
      }
      return target;
    },
    write(target, source) {
      for (const field of fields) {
        const value = (source as Fields)[field.name];
        if (value !== undefined) target[field.name] = field.write(value);
      }
      return target;
    },
  };
}

/** The same loops written out, so that V8 knows each property by name. The names are our schemas' own. */
export function unrolledConverter(fields: readonly Field[]): RecordConverter {
  const unroll = (line: (key: string, field: string, { required, fallback }: Field) => string) =>
    fields.map((field, at) => line(JSON.stringify(field.name), `fields[${at}]`, field)).join('\n');
  const reads = unroll(
    (key, field, { required, fallback }) =>
      `value = source[${key}];
       if (${required || fallback !== null} || value != null) value = readField(${field}, value, prefix);
       if (value != null) target[${key}] = value;`,
  );
  const writes = unroll(
    (key, field) =>
      `value = source[${key}]; if (value !== undefined) target[${key}] = ${field}.write(value);`,
  );
  const code = `return {
    fields,
    read(target, source, prefix = '') { let value; ${reads}\n return target; },
    write(target, source) { let value; ${writes}\n return target; },
  };`;
  return new Function('fields', 'readField', code)(fields, readField);
}

/** Unrolled on first use, unless this runtime forbids making code. */
export function recordConverter(fields: readonly Field[]): RecordConverter {
  function settle(): RecordConverter {
    try {
      return Object.assign(converter, unrolledConverter(fields));
    } catch (error) {
      if (!(error instanceof EvalError)) throw error;
      return Object.assign(converter, loopingConverter(fields));
    }
  }
  const converter: RecordConverter = {
    fields,
    read: (target, source, prefix) => settle().read(target, source, prefix),
    write: (target, source) => settle().write(target, source),
  };
  return converter;
}
