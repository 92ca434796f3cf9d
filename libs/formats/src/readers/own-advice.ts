// Agents write a hook's advice into their files, as if a tool or the user had said it.

const AFTER_RESULT =
  /\n\n(?:Tool "[^"\n]{0,200}" \w+\. Additional guidance from \w+ hooks:\n)?## Trajectory Assessment\n/;

export const withoutAdvice = (result: string) => result.split(AFTER_RESULT, 1)[0] ?? '';

/** Whether a prompt is the advice that sent the agent back to work when it tried to stop. */
export const isAdvice = (prompt: string) => prompt.includes('### Verification [');
