-- Events that came before their session_started take its trace, as the sink now gives it to them.
INSERT INTO stored_events
SELECT e.* REPLACE (s.trace_id AS trace_id)
FROM stored_events AS e
JOIN (SELECT project, session_id, trace_id FROM stored_sessions FINAL WHERE trace_id != '') AS s
    ON e.project = s.project AND e.session_id = s.session_id
WHERE e.trace_id = '' AND e.type IN ('llm_called', 'tool_invoked', 'workflow_updated');
