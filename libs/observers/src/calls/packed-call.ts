import { EFFECTS, type Effect, type ToolCall } from './tool-call.ts';

// u32 call | u32 result | u32 target | u32 error | u32 pause | u16 failure count | u8 name | u8 effect | u8 flags
export const CALL_BYTES = 25;

export function packCall(view: DataView, at: number, call: ToolCall, nameIndex: number): void {
  view.setInt32(at, call.call_hash, true);
  view.setInt32(at + 4, call.result_hash, true);
  view.setInt32(at + 8, call.target_hash, true);
  view.setInt32(at + 12, call.error_hash, true);
  view.setInt32(at + 16, call.pause_ms, true);
  view.setUint16(at + 20, call.failure_count, true);
  view.setUint8(at + 22, nameIndex);
  view.setUint8(at + 23, EFFECTS.indexOf(call.effect));
  view.setUint8(
    at + 24,
    +call.success |
      (+call.starts_turn << 1) |
      (+call.starts_prompt << 2) |
      (+call.pending << 3) |
      (+call.sleeps << 4) |
      (+call.brief << 5) |
      (+call.reread << 6) |
      (+call.repeated << 7),
  );
}

export function unpackCall(
  view: DataView,
  at: number,
  callIndex: number,
  names: readonly string[],
): ToolCall {
  const flags = view.getUint8(at + 24);
  return {
    call_index: callIndex,
    name: names[view.getUint8(at + 22)] as string,
    success: (flags & 1) !== 0,
    effect: EFFECTS[view.getUint8(at + 23)] as Effect,
    call_hash: view.getInt32(at, true),
    result_hash: view.getInt32(at + 4, true),
    target_hash: view.getInt32(at + 8, true),
    error_hash: view.getInt32(at + 12, true),
    failure_count: view.getUint16(at + 20, true),
    pause_ms: view.getInt32(at + 16, true),
    starts_turn: (flags & 2) !== 0,
    starts_prompt: (flags & 4) !== 0,
    pending: (flags & 8) !== 0,
    sleeps: (flags & 16) !== 0,
    brief: (flags & 32) !== 0,
    reread: (flags & 64) !== 0,
    repeated: (flags & 128) !== 0,
  };
}
