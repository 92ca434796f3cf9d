import { useMutation } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import { requestJson, segment } from '../api/client.ts';
import type { Outline } from '../api/history.ts';
import { sessionPath } from '../api/sessions.ts';
import type { Assessment, Session } from '../api/types.generated.ts';

export type Verdict = NonNullable<Session['verdict']>;
export type Rating = NonNullable<Assessment['rating']>;

/** What a person says of an alarm, or without an id, of the run. */
interface Remark {
  readonly assessment_id?: string;
  readonly body: { readonly outcome?: string; readonly rating?: string };
}

const pathOf = ({ assessment_id }: Remark) =>
  assessment_id === undefined ? 'verdict' : `assessments/${segment(assessment_id)}/rating`;

/** The verdict and the ratings of a session. One that was just sent counts until its event comes back from the warehouse. */
export function useRemarks(session: Session, { query: { data } }: Outline) {
  const [sent, setSent] = useState<readonly (Remark & { event_id: string })[]>([]);
  const { mutate, error, reset } = useMutation({
    // One at a time, so that the last click is the one that counts.
    scope: { id: `remarks ${session.session_id}` },
    async mutationFn(remark: Remark) {
      const { event_id } = await requestJson<'postSessionsByIdVerdict'>(
        `${sessionPath(session.session_id)}/${pathOf(remark)}`,
        {
          body: remark.body,
        },
      );
      setSent((before) => [...before, { ...remark, event_id }]);
    },
  });

  const latest = useMemo(() => {
    const bodies = new Map<string | undefined, Remark['body'] & { score?: number; reason?: string }>();
    const stored = new Set<string>();
    for (const event of data?.more === false ? data.items : []) {
      if (event.type !== 'verdict_given' && event.type !== 'assessment_rated') continue;
      bodies.set(event.type === 'verdict_given' ? undefined : event.assessment_id, event);
      stored.add(event.event_id);
    }
    for (const { assessment_id, body, event_id } of sent)
      if (!stored.has(event_id)) bodies.set(assessment_id, body);
    return bodies;
  }, [data, sent]);

  return {
    verdict: latest.get(undefined) ?? session.verdict,
    grade: (outcome: Verdict['outcome']) => mutate({ body: { outcome } }),
    ratingOf: ({ assessment_id, rating }: Assessment) => latest.get(assessment_id)?.rating ?? rating,
    rate: ({ assessment_id }: Assessment, rating: Rating) => mutate({ assessment_id, body: { rating } }),
    error,
    dismissError: reset,
  };
}

export type Remarks = ReturnType<typeof useRemarks>;
