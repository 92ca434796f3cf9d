// Generated from schemas/avro by `pnpm generate`. Do not edit.
import type { Json, JsonObject } from './json.ts';
import type { Micros } from './time.ts';

/** What every event has. */
export interface Envelope {
  /** The run. It is also the record key. */
  readonly session_id: string;
  /** Unique in the session: a repeat counts once. Filled in when missing. */
  readonly event_id: string;
  /** When it happened. Filled in when missing, unless untimed is true. */
  readonly timestamp?: Micros;
  /** The tenant. Sessions of different projects never meet. */
  readonly project: string;
  /** Which agent. */
  readonly agent_id?: string;
  /** Ties calls together across sessions, and to a workflow. */
  readonly trace_id?: string;
  /** The session that started this one. */
  readonly parent_session_id?: string;
  /** How many agents stand above this one. */
  readonly depth?: number;
  /** The model turn. Tool calls that share one were issued together. */
  readonly iteration?: number;
  /** Anything else: a JSON object. */
  readonly attributes?: JsonObject;
}

/** Limits on a session. A limit of 0 is exhausted from the start. */
export interface Budget {
  /** When the session must be over. */
  readonly deadline?: Micros;
  /** Time already spent when this budget was stated. */
  readonly elapsed_seconds?: number;
  /** Most prompt and completion tokens, together. */
  readonly max_tokens?: number;
  /** Tokens already spent. It replaces the running count, and later model calls add to it. */
  readonly tokens_used?: number;
  /** Most tool calls. */
  readonly max_tool_calls?: number;
  /** Most dollars spent on model calls. */
  readonly max_cost_usd?: number;
  /** Most time, counted from the start. */
  readonly max_seconds?: number;
  /** True counts the tokens, tool calls and cost of all the sessions under this one too. */
  readonly include_children?: boolean;
}

/** A run began. */
export interface SessionStarted extends Envelope {
  readonly type: 'session_started';
  /** What the agent was asked to do. */
  readonly task?: string;
  /** Limits on the run. */
  readonly budget?: Budget;
  /** Files, folders or globs that the work is meant to change. */
  readonly scope: readonly string[];
  /** The main model. */
  readonly model?: string;
  /** Up to 32 pairs of short text, such as user, version and environment. */
  readonly labels?: Readonly<Record<string, string>>;
}

/** A run ended. */
export interface SessionEnded extends Envelope {
  readonly type: 'session_ended';
  /** completed, failed or cancelled. */
  readonly status: string;
  /** Why it stopped, such as end_turn, max_tokens or error. */
  readonly stop_reason?: string;
  /** The final answer. */
  readonly answer?: string;
  /** How long it took, in milliseconds. */
  readonly duration_ms?: number;
}

/** Something was said. */
export interface Message extends Envelope {
  readonly type: 'message';
  /** user, assistant, system or tool. */
  readonly role: string;
  /** The text. */
  readonly content: string;
  /** The source's id for the message. */
  readonly message_id?: string;
}

/** A model call finished. */
export interface LlmCalled extends Envelope {
  readonly type: 'llm_called';
  /** The model that answered. */
  readonly model?: string;
  /** Who served it, such as openai. */
  readonly provider?: string;
  /** What it was for: planning, reviewing, coding, writing, fast or your own word. */
  readonly capability?: string;
  /** The provider's id for the call. */
  readonly request_id?: string;
  /** Input tokens, cached ones included. */
  readonly prompt_tokens: number;
  /** Output tokens, reasoning included. */
  readonly completion_tokens: number;
  /** The part of prompt_tokens read from a cache. */
  readonly cached_tokens?: number;
  /** The part of prompt_tokens written to a cache. */
  readonly cache_write_tokens?: number;
  /** The part of completion_tokens spent on reasoning. */
  readonly reasoning_tokens?: number;
  /** Most prompt tokens that the call could hold. */
  readonly context_budget?: number;
  /** Whether the prompt was cut to fit. */
  readonly context_truncated: boolean;
  /** What the call cost, when the sender knows. Otherwise it is priced by model. */
  readonly cost_usd?: number;
  /** Why the model stopped. */
  readonly stop_reason?: string;
  /** The reply, where no message event carries it. */
  readonly response?: string;
  /** True when the agent's code made the call, not its main loop. */
  readonly sub_call?: boolean;
  /** How long it took, in milliseconds. */
  readonly duration_ms?: number;
  /** The part of cache_write_tokens that is kept for an hour, at a higher price. */
  readonly cache_write_1h_tokens?: number;
  /** The tier that served it, where that changes the price: fast, priority, flex or batch. */
  readonly service_tier?: string;
  /** The region that the call was held to, such as us, where that changes the price. */
  readonly inference_geo?: string;
  /** Web searches that the provider ran for the call, and bills apart. */
  readonly web_search_requests?: number;
}

/** A tool call finished. */
export interface ToolInvoked extends Envelope {
  readonly type: 'tool_invoked';
  /** The tool. */
  readonly name: string;
  /** Its arguments: any JSON. */
  readonly params?: Json;
  /** What the agent was shown. */
  readonly output: string;
  /** False when the call failed. */
  readonly success: boolean;
  /** The model's id for the call. */
  readonly call_id?: string;
  /** How long it took, in milliseconds. */
  readonly duration_ms?: number;
  /** True when the sender hid the arguments or the result. Whichever is left out is then unknown, not empty. */
  readonly content_hidden?: boolean;
}

/** A workflow changed status. It links the event's trace_id to the workflow. */
export interface WorkflowUpdated extends Envelope {
  readonly type: 'workflow_updated';
  /** The workflow. */
  readonly slug: string;
  /** drafting, reviewing, approved, implementing, complete or your own word. */
  readonly status?: string;
}

/** Limits changed. Those left out stay as they were. */
export interface BudgetUpdated extends Envelope {
  readonly type: 'budget_updated';
  /** The limits that changed. */
  readonly budget: Budget;
}

/** The declared scope was replaced. */
export interface ScopeUpdated extends Envelope {
  readonly type: 'scope_updated';
  /** Files, folders or globs that the work is meant to change. */
  readonly scope: readonly string[];
}

/** The agent answered an assessment, named by its id or by its observer. */
export interface FeedbackReplied extends Envelope {
  readonly type: 'feedback_replied';
  /** The assessment. */
  readonly assessment_id?: string;
  /** The observer whose current assessment is meant. */
  readonly observer_name?: string;
  /** acknowledge or dismiss. */
  readonly reply: string;
  /** Why. */
  readonly reason?: string;
}

/** The session is in the holdout, so it is given no feedback. */
export interface FeedbackWithheld extends Envelope {
  readonly type: 'feedback_withheld';
}

/** The session asked for feedback while a holdout was on, and is not in it. */
export interface FeedbackOffered extends Envelope {
  readonly type: 'feedback_offered';
}

/** The agent finished answering one user prompt. */
export interface TurnEnded extends Envelope {
  readonly type: 'turn_ended';
  /** Which user turn of the session, from 0. */
  readonly turn_idx?: number;
  /** Whether it finished cleanly. */
  readonly completed: boolean;
  /** Model turns that it took. */
  readonly iterations?: number;
  /** Tool calls that failed. */
  readonly tool_error_count?: number;
  /** The model used. */
  readonly model?: string;
  /** How long it took, in milliseconds. */
  readonly duration_ms?: number;
}

/** Past examples were looked up for a prompt. */
export interface ExamplesRetrieved extends Envelope {
  readonly type: 'examples_retrieved';
  /** Which user turn of the session, from 0. */
  readonly turn_idx?: number;
  /** The prompt. */
  readonly user_prompt?: string;
  /** What was found, best first. */
  readonly retrieved_ids: readonly string[];
  /** The score of each. */
  readonly retrieved_scores: readonly number[];
  /** True when the holdout kept them from the agent. */
  readonly withheld: boolean;
  /** The share of sessions in the holdout at the time, if one was on. */
  readonly holdout?: number;
  /** The model that they were for. */
  readonly model?: string;
}

/** A model turn began. */
export interface IterationStarted extends Envelope {
  readonly type: 'iteration_started';
}

/** A model turn ended. */
export interface IterationEnded extends Envelope {
  readonly type: 'iteration_ended';
  /** How long it took, in milliseconds. */
  readonly duration_ms?: number;
}

/** The model thought aloud. */
export interface Reasoned extends Envelope {
  readonly type: 'reasoned';
  /** The reasoning. */
  readonly content: string;
}

/** A prompt was sent. Its tokens are counted on llm_called. */
export interface LlmRequested extends Envelope {
  readonly type: 'llm_requested';
  /** The model asked. */
  readonly model?: string;
  /** The prompt. */
  readonly prompt?: string;
  /** True when the agent's code made the call, not its main loop. */
  readonly sub_call?: boolean;
}

/** A tool call was issued. It counts as a call once tool_invoked reports its result. */
export interface ToolRequested extends Envelope {
  readonly type: 'tool_requested';
  /** The tool. */
  readonly name: string;
  /** Its arguments: any JSON. */
  readonly params?: Json;
  /** The model's id for the call. */
  readonly call_id?: string;
}

/** A child agent was started. */
export interface ChildSpawned extends Envelope {
  readonly type: 'child_spawned';
  /** The child's session. */
  readonly child_session_id?: string;
  /** The child's task. */
  readonly task?: string;
}

/** A child agent reported back. */
export interface ChildReturned extends Envelope {
  readonly type: 'child_returned';
  /** The child's session. */
  readonly child_session_id?: string;
  /** What it returned. */
  readonly result?: string;
  /** False when it failed. */
  readonly success: boolean;
}

/** The agent gave its final answer. */
export interface AnswerGiven extends Envelope {
  readonly type: 'answer_given';
  /** The answer. */
  readonly answer?: string;
}

/** Material was loaded for the agent to work on. */
export interface ContextLoaded extends Envelope {
  readonly type: 'context_loaded';
  /** What kind of material. */
  readonly context_type?: string;
  /** Its size in characters. */
  readonly length?: number;
  /** How it begins. */
  readonly preview?: string;
}

/** That material changed. */
export interface ContextUpdated extends Envelope {
  readonly type: 'context_updated';
  /** What changed. */
  readonly summary?: string;
}

/** The agent's history was shortened. */
export interface MemoryCompacted extends Envelope {
  readonly type: 'memory_compacted';
  /** What stands in for the history. */
  readonly summary?: string;
}

/** Something failed outside a tool call. */
export interface ErrorRaised extends Envelope {
  readonly type: 'error_raised';
  /** The message. */
  readonly error?: string;
  /** Where it happened. */
  readonly traceback?: string;
}

/** A trajectory was created or replaced. */
export interface TrajectorySaved extends Envelope {
  readonly type: 'trajectory_saved';
  /** The trajectory. */
  readonly trajectory_id: string;
  /** The trajectory: a JSON object. */
  readonly data?: JsonObject;
  /** How many of the session's events it was captured from. Left out when a client wrote it. */
  readonly event_count?: number;
  /** When it was first saved, if this replaces it. */
  readonly created_at?: Micros;
}

/** A trajectory was summarised, scored and embedded. */
export interface TrajectoryProcessed extends Envelope {
  readonly type: 'trajectory_processed';
  /** The trajectory. */
  readonly trajectory_id: string;
  /** The trajectory_saved event whose data this describes. */
  readonly saved_event_id?: string;
  /** What happened, in prose. */
  readonly searchable_summary?: string;
  /** Quality from 0 to 1. */
  readonly outcome_score?: number;
  /** Why that score. */
  readonly score_reasoning?: string;
  /** Short labels. */
  readonly tags: readonly string[];
  /** The model that wrote these, or heuristic. */
  readonly processed_by?: string;
  /** The summary's vector. */
  readonly embedding: readonly number[];
  /** The model that made the vector. */
  readonly embedding_model?: string;
}

/** A trajectory was deleted. */
export interface TrajectoryDeleted extends Envelope {
  readonly type: 'trajectory_deleted';
  /** The trajectory. */
  readonly trajectory_id: string;
}

/** The session is to be removed from every view, and its later events dropped. */
export interface SessionErased extends Envelope {
  readonly type: 'session_erased';
}

/** Earlier runs got past the error that a call has met. */
export interface LessonFound extends Envelope {
  readonly type: 'lesson_found';
  /** The lesson. */
  readonly lesson_id: string;
  /** The failed call that it is for, from 1. */
  readonly call_index: number;
  /** What earlier runs did, and what that showed. */
  readonly steps: string;
  /** True when what worked was a changed call, and not the same one again. */
  readonly call_changed: boolean;
  /** In how many runs the steps got past the error. */
  readonly worked: number;
  /** In how many runs the error came back after them. */
  readonly failed: number;
  /** Some of the runs that it came from. */
  readonly session_ids: readonly string[];
  /** True when the agent asked for its context, and so was shown it. Only such a use is scored. */
  readonly asked: boolean;
  /** True when the holdout kept it from the agent. */
  readonly withheld: boolean;
  /** The share of sessions in the holdout at the time, if one was on. */
  readonly holdout?: number;
}

/** A lesson is never to be given again. */
export interface LessonDeleted extends Envelope {
  readonly type: 'lesson_deleted';
  /** The lesson. */
  readonly lesson_id: string;
}

/** More of the session's labels became known. */
export interface LabelsUpdated extends Envelope {
  readonly type: 'labels_updated';
  /** The labels that are new or have changed. */
  readonly labels?: Readonly<Record<string, string>>;
}

/** The agent waits for its user in the middle of a turn, as for a permission. */
export interface InputRequested extends Envelope {
  readonly type: 'input_requested';
  /** What it asked. */
  readonly prompt?: string;
}

/** Someone said how the run really went. The latest verdict counts. */
export interface VerdictGiven extends Envelope {
  readonly type: 'verdict_given';
  /** success, partial_success or failure. */
  readonly outcome: string;
  /** From 0 to 1. */
  readonly score?: number;
  /** Why. */
  readonly reason?: string;
}

/** Someone said whether an assessment was right. The latest rating of it counts. */
export interface AssessmentRated extends Envelope {
  readonly type: 'assessment_rated';
  /** The assessment. */
  readonly assessment_id: string;
  /** right or wrong. */
  readonly rating: string;
  /** Why. */
  readonly reason?: string;
}

/** Nothing has been heard from the agent for a while. */
export interface SilenceNoticed extends Envelope {
  readonly type: 'silence_noticed';
  /** The place of the agent's last event in the session, from 1. If it has spoken since, this event means nothing. */
  readonly heard_at_event: number;
  /** For how long. */
  readonly silent_seconds: number;
}

/** What 98% of this agent's recent good runs stayed within. */
export interface BaselineGiven extends Envelope {
  readonly type: 'baseline_given';
  /** How many runs that is. */
  readonly runs: number;
  /** Tool calls. */
  readonly tool_calls?: number;
  /** Dollars. */
  readonly cost_usd?: number;
  /** Time. */
  readonly seconds?: number;
}

/** What all the sessions under this one have used so far, for a budget that includes them. */
export interface ChildrenCounted extends Envelope {
  readonly type: 'children_counted';
  /** Prompt and completion tokens. */
  readonly tokens: number;
  /** Tool calls. */
  readonly tool_calls: number;
  /** Dollars, of the priced calls. */
  readonly cost_usd: number;
}

export type Event =
  | SessionStarted
  | SessionEnded
  | Message
  | LlmCalled
  | ToolInvoked
  | WorkflowUpdated
  | BudgetUpdated
  | ScopeUpdated
  | FeedbackReplied
  | FeedbackWithheld
  | FeedbackOffered
  | TurnEnded
  | ExamplesRetrieved
  | IterationStarted
  | IterationEnded
  | Reasoned
  | LlmRequested
  | ToolRequested
  | ChildSpawned
  | ChildReturned
  | AnswerGiven
  | ContextLoaded
  | ContextUpdated
  | MemoryCompacted
  | ErrorRaised
  | TrajectorySaved
  | TrajectoryProcessed
  | TrajectoryDeleted
  | SessionErased
  | LessonFound
  | LessonDeleted
  | LabelsUpdated
  | InputRequested
  | VerdictGiven
  | AssessmentRated
  | SilenceNoticed
  | BaselineGiven
  | ChildrenCounted;

export type Severity = 'info' | 'caution' | 'warning';

/** One fact behind an assessment. */
export interface Observation {
  /** The kind of fact, such as loop. */
  readonly category: string;
  /** The fact. */
  readonly description: string;
  /** Quoted calls and results. */
  readonly evidence?: string;
  /** The tool calls that it cites, from 1. */
  readonly call_indexes: readonly number[];
}

/** What an observer has to tell an agent. */
export interface Assessment {
  /** Derived from the events, so a repeat on the topic has the same id. */
  readonly assessment_id: string;
  /** The run. It is also the record key. */
  readonly session_id: string;
  /** The session's project. */
  readonly project: string;
  /** The observer that made it. */
  readonly observer_name: string;
  /** In rising order. */
  readonly severity: Severity;
  /** The finding, in a sentence or a few. */
  readonly summary: string;
  /** The facts behind the summary. */
  readonly observations: readonly Observation[];
  /** What the agent might do. */
  readonly suggestions: readonly string[];
  /** How many tool calls the session had made. */
  readonly call_index: number;
  /** The time of the event that caused it. Null when the session has no times. */
  readonly timestamp?: Micros;
}
