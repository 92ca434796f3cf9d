import type { JsonObject } from '@trimtab/events';
import type { InputRecord } from '../input/records.ts';
import type { Output } from '../output.ts';

/** Reads the records of one file, in order. */
export interface Reader {
  read(record: InputRecord): void;
  end?(): void;
}

export interface Format {
  /** For programs. */
  readonly name: string;
  /** For people. */
  readonly title: string;
  /** The agent's sessions may also come from `trimtab hook`, so the reader gives its events HOOK_IDS. */
  readonly hasHook?: boolean;
  /** The file may repeat what another session did. An import finds that by the ids of its calls. */
  readonly copiesHistory?: boolean;
  /** Formats of one family share their first records. The first in FORMATS that the file's head shows is taken. */
  readonly family?: string;
  /** Whether this record could come from no other format. The first such record decides for the file. */
  recognises(value: JsonObject): boolean;
  /** `name` is the file's path, where it has one. */
  open(output: Output, name: string): Reader;
}
