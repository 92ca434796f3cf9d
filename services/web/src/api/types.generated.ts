// Generated from schemas/openapi.json by `npm run generate`. Do not edit.

export interface Responses {
  getAgents: {
    items: {
      agent_id: string;
      session_count: number;
    }[];
    next_cursor: string | null;
  };
  getErrors: {
    tools: {
      tool: string;
      calls: number;
      failed_calls: number;
      runs: number;
    }[];
    tool_count: number;
    errors: {
      tool: string;
      error: string;
      failed_calls: number;
      runs: number;
      unsuccessful: number;
      last_started_at: string | null;
      lesson_prefixes: string[];
    }[];
    error_count: number;
    cut: boolean;
  };
  getErrorsRuns: {
    items: {
      session: Session;
      call_index: number;
      failed_calls: number;
    }[];
    next_cursor: string | null;
    failed_calls: number;
    runs: number;
    unsuccessful: number;
    last_started_at: string | null;
    lesson_prefixes: string[];
    cut: boolean;
  };
  getFacets: {
    labels: {
      name: string;
      values: string[];
    }[];
    observers: string[];
  };
  getLessons: {
    items: Lesson[];
    next_cursor: string | null;
    notice?: string;
  };
  getOverview: {
    since: string;
    until: string;
    step_seconds: number;
    total: RunFigures;
    before: RunFigures;
    buckets: {
      since: string;
      until: string;
      figures: RunFigures;
    }[];
    groups: {
      name: string | null;
      total: RunFigures;
      runs: number[];
      successes: number[];
      judged: number[];
    }[];
    group_count: number;
    worse: Worsening[];
    worse_count: number;
    comparisons: number;
  };
  getProjects: {
    current: string;
    projects: string[];
    key_roles: string[] | null;
  };
  getReport: {
    since_days: number;
    runs: {
      sessions: number;
      graded: number;
      success: number;
      partial_success: number;
      failure: number;
      unknown: number;
      cost_usd: number | null;
      unpriced_calls: number;
      tool_calls: number;
      alarms: number;
      alarmed_sessions: number;
      success_rate: {
        value: number;
        interval: [number, number] | null;
      } | null;
      cost_per_success: {
        value: number;
        interval: [number, number] | null;
      } | null;
      avg_tool_calls: {
        value: number;
        interval: [number, number] | null;
      } | null;
      alarm_rate: {
        value: number;
        interval: [number, number] | null;
      } | null;
    };
    by: {
      key: string;
      omitted_groups: number;
      groups: {
        sessions: number;
        graded: number;
        success: number;
        partial_success: number;
        failure: number;
        unknown: number;
        cost_usd: number | null;
        unpriced_calls: number;
        tool_calls: number;
        alarms: number;
        alarmed_sessions: number;
        success_rate: {
          value: number;
          interval: [number, number] | null;
        } | null;
        cost_per_success: {
          value: number;
          interval: [number, number] | null;
        } | null;
        avg_tool_calls: {
          value: number;
          interval: [number, number] | null;
        } | null;
        alarm_rate: {
          value: number;
          interval: [number, number] | null;
        } | null;
        name: string | null;
        change: {
          against: string;
          differences: {
            success_rate: Difference;
            cost_per_success: Difference;
            avg_tool_calls: Difference;
            alarm_rate: Difference;
          };
          worse: ('success_rate' | 'cost_per_success' | 'avg_tool_calls' | 'alarm_rate')[];
        } | null;
      }[];
    } | null;
    tools: {
      name: string;
      calls: number;
      failed_calls: number;
      failure_rate: {
        value: number;
        interval: [number, number] | null;
      } | null;
    }[];
    observers: {
      name: string;
      alarms: number;
      alarmed_sessions: number;
      rated_right: number;
      rated_wrong: number;
      outcomes: {
        success: number;
        partial_success: number;
        failure: number;
        unknown: number;
      };
    }[];
    total_turns: number;
    /**
     * @minItems 2
     * @maxItems 2
     */
    cohorts: [Cohort, Cohort];
    differences: {
      completion_rate: Difference;
      avg_iterations: Difference;
      avg_tool_errors: Difference;
      avg_duration_ms: Difference;
    };
    holdouts: {
      examples: {
        /**
         * @minItems 2
         * @maxItems 2
         */
        cohorts: [Cohort, Cohort];
        differences: {
          completion_rate: Difference;
          avg_iterations: Difference;
          avg_tool_errors: Difference;
          avg_duration_ms: Difference;
        };
      } | null;
      feedback: {
        /**
         * @minItems 2
         * @maxItems 2
         */
        cohorts: [Cohort, Cohort];
        differences: {
          completion_rate: Difference;
          avg_iterations: Difference;
          avg_tool_errors: Difference;
          avg_duration_ms: Difference;
        };
      } | null;
      lessons: {
        /**
         * @minItems 2
         * @maxItems 2
         */
        cohorts: [Cohort, Cohort];
        differences: {
          completion_rate: Difference;
          avg_iterations: Difference;
          avg_tool_errors: Difference;
          avg_duration_ms: Difference;
        };
      } | null;
    };
    patterns: Patterns;
  };
  getSessions: {
    items: Session[];
    next_cursor: string | null;
    total?: number;
  };
  getSessionsById: Session;
  getSessionsByIdAssessments: {
    items: Assessment[];
    next_cursor: string | null;
  };
  getSessionsByIdContext: {
    context: string;
    call_index: number;
    caught_up: boolean;
    cursor?: string;
  };
  getSessionsByIdEvents: {
    items: StoredEvent[];
    next_cursor: string | null;
  };
  getSessionsByIdEventsByEventId: StoredEvent;
  getSessionsByIdSameTask: {
    items: {
      session_id: string;
      agent_id: string | null;
      parent_session_id: string | null;
      depth: number | null;
      task: string | null;
      model: string | null;
      status: string;
      stop_reason: string | null;
      started_at: string;
      last_event_at: string;
      ended_at: string | null;
      untimed: boolean;
      duration_ms: number | null;
      event_count: number;
      llm_call_count: number;
      tool_call_count: number;
      tool_error_count: number;
      prompt_tokens: number;
      completion_tokens: number;
      cached_tokens: number;
      total_tokens: number;
      cost_usd: number | null;
      unpriced_calls: number;
      feedback_withheld: boolean;
      severity: ('info' | 'caution' | 'warning') | null;
      assessment_count: number;
      alarm_count: number;
      labels: {
        [k: string]: string;
      };
      verdict: {
        outcome: 'success' | 'partial_success' | 'failure';
        score: number | null;
        reason: string | null;
      } | null;
      same_text: boolean;
    }[];
  };
  getSessionsByIdTree: {
    parent: SessionSummary | null;
    items: ChildSession[];
    more: boolean;
    unrecorded_session_ids: string[];
  };
  getTrajectories: {
    items: Trajectory[];
    next_cursor: string | null;
  };
  getTrajectoriesById: Trajectory;
  getTrajectoryApiContextStats: ContextStats;
  getTrajectoryApiWorkflows: {
    items: {
      slug: string;
      status: string;
      totals: AggregateMetrics;
      trace_count: number;
      started_at: string;
      updated_at: string;
      completed_at: string | null;
    }[];
    next_cursor: string | null;
  };
  getTrajectoryApiWorkflowsBySlug: WorkflowTrajectory;
  postImport: {
    sessions: string[];
    events: number;
    new_events: number;
    existing_events: number;
    copied_events?: number;
    erased_events: number;
    erased_sessions: string[];
    renamed_sessions: {
      session_id: string;
      renamed_from: string;
    }[];
    skipped: number;
    skips: {
      line?: number;
      reason: string;
    }[];
    warnings: {
      line?: number;
      reason: string;
    }[];
  };
  postSessionsByIdVerdict: {
    session_id: string;
    event_id: string;
  };
  postTrajectoriesSearch: {
    results: {
      trajectory: Trajectory;
      similarity: number;
    }[];
    mode: 'semantic' | 'keyword' | 'hybrid';
    notice: string | null;
  };
  postTurnsSearch: {
    results: {
      score: number;
      event_id: string | null;
      record: TurnRecord;
    }[];
    notice?: string;
  };
}
export interface Session {
  session_id: string;
  agent_id: string | null;
  parent_session_id: string | null;
  depth: number | null;
  task: string | null;
  model: string | null;
  status: string;
  stop_reason: string | null;
  started_at: string;
  last_event_at: string;
  ended_at: string | null;
  untimed: boolean;
  duration_ms: number | null;
  event_count: number;
  llm_call_count: number;
  tool_call_count: number;
  tool_error_count: number;
  prompt_tokens: number;
  completion_tokens: number;
  cached_tokens: number;
  total_tokens: number;
  cost_usd: number | null;
  unpriced_calls: number;
  feedback_withheld: boolean;
  severity: ('info' | 'caution' | 'warning') | null;
  assessment_count: number;
  alarm_count: number;
  labels: {
    [k: string]: string;
  };
  verdict: {
    outcome: 'success' | 'partial_success' | 'failure';
    score: number | null;
    reason: string | null;
  } | null;
  with_children: {
    session_count: number;
    llm_call_count: number;
    tool_call_count: number;
    tool_error_count: number;
    total_tokens: number;
    cost_usd: number | null;
    unpriced_calls: number;
    severity: ('info' | 'caution' | 'warning') | null;
    alarm_count: number;
    cut: boolean;
  };
  live: {
    call_index: number;
    severity: ('info' | 'caution' | 'warning') | null;
    assessments: Assessment[];
    budget: {
      deadline?: string;
      elapsed_seconds?: number;
      remaining_seconds?: number;
      max_tokens?: number;
      tokens_used: number;
      max_tool_calls?: number;
      tool_calls_used: number;
      max_cost_usd?: number;
      include_children?: boolean;
      cost_usd: number | null;
      unpriced_calls: number;
    };
    tokens_used: number;
    cost_usd: number | null;
    ended: boolean;
    feedback_withheld: boolean;
  } | null;
}
export interface Assessment {
  assessment_id: string;
  session_id: string;
  project: string;
  observer_name: string;
  severity: 'info' | 'caution' | 'warning';
  summary: string;
  observations: {
    category: string;
    description: string;
    evidence?: string;
    call_indexes: number[];
  }[];
  suggestions: string[];
  call_index: number;
  timestamp: string | null;
  rating?: 'right' | 'wrong';
  event_index?: number;
  [k: string]: unknown;
}
export interface Lesson {
  id: string;
  agent_id: string | null;
  tool: string;
  error: string;
  call_words: string[];
  steps: {
    tool: string;
    text: string;
    showed?: string;
    removed?: string;
    added?: string;
  }[];
  text: string;
  call_changed: boolean;
  worked: number;
  failed: number;
  tasks: number;
  helped: number;
  missed: number;
  retired: boolean;
  session_ids: string[];
}
export interface RunFigures {
  runs: number;
  judged: number;
  successes: number;
  graded: number;
  alarmed: number;
  alarms: number;
  cost_usd: number | null;
  priced: number;
  unpriced_calls: number;
  success_rate: number | null;
  alarm_rate: number | null;
  cost_per_run: number | null;
  calls_per_run: number | null;
}
export interface Worsening {
  key: string | null;
  name: string | null;
  measure: 'success_rate' | 'alarm_rate' | 'cost_per_run' | 'calls_per_run';
  value: number;
  runs: number;
  against: string | null;
  earlier_value: number;
  earlier_runs: number;
}
export interface Difference {
  value: number | null;
  interval: [number, number] | null;
  clear: boolean;
}
export interface Cohort {
  label: string;
  sessions: number;
  turns: number;
  completed: number;
  completion_rate: number;
  avg_iterations: number;
  avg_tool_errors: number;
  avg_duration_ms: number;
  intervals: {
    completion_rate: [number, number] | null;
    avg_iterations: [number, number] | null;
    avg_tool_errors: [number, number] | null;
    avg_duration_ms: [number, number] | null;
  };
}
export interface Patterns {
  by_agent: OutcomeCounts[];
  by_tool: OutcomeCounts[];
  by_tag: OutcomeCounts[];
  errors_cut: boolean;
  errors: {
    tool: string;
    error: string;
    trajectories: number;
    unsuccessful: number;
    session_id: string;
  }[];
}
export interface OutcomeCounts {
  name: string;
  trajectories: number;
  success: number;
  partial_success: number;
  failure: number;
  unknown: number;
  avg_score: number | null;
}
export interface StoredEvent {
  type:
    | 'session_started'
    | 'session_ended'
    | 'message'
    | 'llm_called'
    | 'tool_invoked'
    | 'workflow_updated'
    | 'budget_updated'
    | 'scope_updated'
    | 'feedback_replied'
    | 'feedback_withheld'
    | 'feedback_offered'
    | 'turn_ended'
    | 'examples_retrieved'
    | 'iteration_started'
    | 'iteration_ended'
    | 'reasoned'
    | 'llm_requested'
    | 'tool_requested'
    | 'child_spawned'
    | 'child_returned'
    | 'answer_given'
    | 'context_loaded'
    | 'context_updated'
    | 'memory_compacted'
    | 'error_raised'
    | 'trajectory_saved'
    | 'trajectory_processed'
    | 'trajectory_deleted'
    | 'session_erased'
    | 'lesson_found'
    | 'lesson_deleted'
    | 'labels_updated'
    | 'input_requested'
    | 'verdict_given'
    | 'assessment_rated'
    | 'silence_noticed'
    | 'baseline_given'
    | 'children_counted';
  session_id: string;
  event_id: string;
  timestamp?: string;
  event_index?: number;
  call_index?: number;
  cut?: boolean;
  params_digest?: string;
  output_digest?: string;
  [k: string]: unknown;
}
export interface SessionSummary {
  session_id: string;
  agent_id: string | null;
  parent_session_id: string | null;
  depth: number | null;
  task: string | null;
  model: string | null;
  status: string;
  stop_reason: string | null;
  started_at: string;
  last_event_at: string;
  ended_at: string | null;
  untimed: boolean;
  duration_ms: number | null;
  event_count: number;
  llm_call_count: number;
  tool_call_count: number;
  tool_error_count: number;
  prompt_tokens: number;
  completion_tokens: number;
  cached_tokens: number;
  total_tokens: number;
  cost_usd: number | null;
  unpriced_calls: number;
  feedback_withheld: boolean;
  severity: ('info' | 'caution' | 'warning') | null;
  assessment_count: number;
  alarm_count: number;
  labels: {
    [k: string]: string;
  };
  verdict: {
    outcome: 'success' | 'partial_success' | 'failure';
    score: number | null;
    reason: string | null;
  } | null;
}
export interface ChildSession {
  session_id: string;
  agent_id: string | null;
  parent_session_id: string | null;
  depth: number | null;
  task: string | null;
  model: string | null;
  status: string;
  stop_reason: string | null;
  started_at: string;
  last_event_at: string;
  ended_at: string | null;
  untimed: boolean;
  duration_ms: number | null;
  event_count: number;
  llm_call_count: number;
  tool_call_count: number;
  tool_error_count: number;
  prompt_tokens: number;
  completion_tokens: number;
  cached_tokens: number;
  total_tokens: number;
  cost_usd: number | null;
  unpriced_calls: number;
  feedback_withheld: boolean;
  severity: ('info' | 'caution' | 'warning') | null;
  assessment_count: number;
  alarm_count: number;
  labels: {
    [k: string]: string;
  };
  verdict: {
    outcome: 'success' | 'partial_success' | 'failure';
    score: number | null;
    reason: string | null;
  } | null;
  with_children: {
    session_count: number;
    llm_call_count: number;
    tool_call_count: number;
    tool_error_count: number;
    total_tokens: number;
    cost_usd: number | null;
    unpriced_calls: number;
    severity: ('info' | 'caution' | 'warning') | null;
    alarm_count: number;
    cut: boolean;
  };
}
export interface Trajectory {
  id: string;
  agent_id: string | null;
  session_id: string;
  data: {
    [k: string]: unknown;
  };
  searchable_summary: string | null;
  outcome_score: number | null;
  score_reasoning: string | null;
  tags: string[];
  processed_by: string | null;
  embedding_model: string | null;
  created_at: string;
  updated_at: string;
}
export interface ContextStats {
  summary: {
    total_calls: number;
    calls_with_budget: number;
    avg_utilization: number;
    truncation_rate: number;
    total_budget: number;
    total_used: number;
  };
  by_capability: {
    [k: string]: {
      call_count: number;
      avg_budget: number;
      avg_used: number;
      avg_utilization: number;
      truncation_rate: number;
      max_utilization: number;
    };
  };
  calls?: {
    request_id: string;
    session_id: string;
    trace_id?: string;
    capability: string;
    model?: string;
    budget: number;
    used: number;
    utilization: number;
    truncated: boolean;
    timestamp: string;
  }[];
}
export interface AggregateMetrics {
  tokens_in: number;
  tokens_out: number;
  call_count: number;
  cost_usd: number | null;
  unpriced_calls: number;
  total_tokens: number;
  duration_ms: number;
}
export interface WorkflowTrajectory {
  slug: string;
  status: string;
  totals: AggregateMetrics;
  trace_count: number;
  started_at: string;
  updated_at: string;
  completed_at: string | null;
  phases: {
    planning?: PhaseMetrics;
    review?: PhaseMetrics;
    execution?: PhaseMetrics;
  };
  trace_ids: string[];
  truncation_summary: {
    total_calls: number;
    truncated_calls: number;
    truncation_rate: number;
    by_capability: {
      [k: string]: number;
    };
  };
  traces?: {
    trace_id: string;
    totals: AggregateMetrics;
  }[];
}
export interface PhaseMetrics {
  tokens_in: number;
  tokens_out: number;
  call_count: number;
  cost_usd: number | null;
  unpriced_calls: number;
  duration_ms: number;
  capabilities?: {
    [k: string]: {
      tokens_in: number;
      tokens_out: number;
      call_count: number;
      cost_usd: number | null;
      unpriced_calls: number;
      truncated_count?: number;
    };
  };
}
export interface TurnRecord {
  id: number;
  session_id: string;
  parent_session_id: string | null;
  turn_idx: number;
  role: string;
  kind: 'prompt' | 'reply' | 'tool_call' | 'tool_result';
  tool_name: string | null;
  content: string;
  created_at: string;
}
