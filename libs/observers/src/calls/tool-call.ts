export const WINDOW_CALLS = 32;

/** What is kept of a tool call. Its arguments and result are not. */
export interface ToolCall {
  readonly call_index: number;
  readonly name: string;
  readonly success: boolean;
}
