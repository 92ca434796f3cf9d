import type { LanguageModelMiddleware, wrapLanguageModel } from 'ai';

// The AI SDK's provider types, reached through its own exports so that they follow the installed version.

export type Model = Parameters<typeof wrapLanguageModel>[0]['model'];
export type WrappedModel = ReturnType<typeof wrapLanguageModel>;

type WrapGenerate = NonNullable<LanguageModelMiddleware['wrapGenerate']>;
type StreamResult = Awaited<ReturnType<NonNullable<LanguageModelMiddleware['wrapStream']>>>;

export type Prompt = Parameters<WrapGenerate>[0]['params']['prompt'];
export type Generated = Awaited<ReturnType<WrapGenerate>>;
export type StreamPart = StreamResult['stream'] extends ReadableStream<infer Part> ? Part : never;
