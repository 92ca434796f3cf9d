import type { BudgetJson, EventJson, EventType, TimeJson } from '@trimtab/events';

/** Fields that take any value, which is copied as JSON. */
type Loose = 'params' | 'output' | 'content' | 'result' | 'answer' | 'error';

export type Budget = Omit<BudgetJson, 'deadline'> & { readonly deadline?: TimeJson | Date };

type Widened<Key, Value> = Key extends Loose
  ? unknown
  : Key extends 'attributes'
    ? Readonly<Record<string, unknown>>
    : Key extends 'budget'
      ? Budget
      : Key extends 'timestamp'
        ? TimeJson | Date
        : Value;

type Input<Json, Left> = Json extends unknown
  ? { readonly [Key in keyof Json as Exclude<Key, Left>]: Widened<Key, Json[Key]> }
  : never;

/** An event as `Trimtab.record` takes it. */
export type NewEvent = Input<EventJson, never>;
/** An event as `Session.record` takes it. */
export type SessionEvent = Input<EventJson, 'session_id' | 'project'>;
/** The fields of one type of event. */
export type Fields<Type extends EventType> = Input<EventJson<Type>, 'type' | 'session_id' | 'project'>;
