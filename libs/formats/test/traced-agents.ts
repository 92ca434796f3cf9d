import { SpanStatusCode } from '@opentelemetry/api';
import { OTLPTraceExporter as GrpcExporter } from '@opentelemetry/exporter-trace-otlp-grpc';
import { OTLPTraceExporter as JsonExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { OTLPTraceExporter as ProtobufExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { BatchSpanProcessor, NodeTracerProvider } from '@opentelemetry/sdk-trace-node';
import { generateText, stepCountIs, tool } from 'ai';
import { MockLanguageModelV3 } from 'ai/test';
import { z } from 'zod';

// Agents that report through OpenTelemetry's own SDK. Each makes six model calls of 100 + 10 tokens, and after
// each the same tool call, which fails.

export const TURNS = 6;

export async function traced(url, { encoding, compression }, agent) {
  const Exporter = { json: JsonExporter, protobuf: ProtobufExporter, grpc: GrpcExporter }[encoding];
  const address = encoding === 'grpc' ? url : `${url}/v1/traces`;
  const exporter = new Exporter({ url: address, compression, timeoutMillis: 25_000 });
  const provider = new NodeTracerProvider({ spanProcessors: [new BatchSpanProcessor(exporter)] });
  provider.register();
  await agent(provider.getTracer('agent'));
  await provider.shutdown();
}

export const byHand = (session) => (tracer) =>
  tracer.startActiveSpan('invoke_agent', (root) => {
    const usage = (calls) => ({
      'gen_ai.usage.input_tokens': 100 * calls,
      'gen_ai.usage.output_tokens': 10 * calls,
    });
    root.setAttributes({
      'gen_ai.operation.name': 'invoke_agent',
      'gen_ai.conversation.id': session,
      ...usage(TURNS),
    });
    const began = Date.now();
    const span = (name, tick, attributes) => tracer.startSpan(name, { startTime: began + tick, attributes });
    for (let turn = 0; turn < TURNS; turn++) {
      const reply = { 'gen_ai.request.model': 'gpt-4o', 'gen_ai.response.finish_reasons': ['tool_call'] };
      span('chat', turn * 4, { 'gen_ai.operation.name': 'chat', ...reply, ...usage(1) }).end(
        began + turn * 4 + 1,
      );
      span('execute_tool test', turn * 4 + 2, {
        'gen_ai.operation.name': 'execute_tool',
        'gen_ai.tool.call.arguments': '{"file":"é.py"}',
      })
        .setStatus({ code: SpanStatusCode.ERROR, message: '1 failed' })
        .end(began + turn * 4 + 3);
    }
    root.end(began + TURNS * 4);
  });

export const withAiSdk = (sessionId) => (tracer) => {
  let calls = 0;
  return generateText({
    model: new MockLanguageModelV3({
      doGenerate: async () => ({
        content: [
          { type: 'tool-call', toolCallId: `c${++calls}`, toolName: 'test', input: '{"file":"é.py"}' },
        ],
        finishReason: { unified: 'tool-calls' },
        usage: { inputTokens: { total: 100, cacheRead: 60 }, outputTokens: { total: 10, reasoning: 4 } },
        warnings: [],
      }),
    }),
    prompt: 'Fix the test',
    tools: {
      test: tool({
        inputSchema: z.object({ file: z.string() }),
        execute: () => Promise.reject(new Error('1 failed')),
      }),
    },
    stopWhen: stepCountIs(TURNS),
    experimental_telemetry: { isEnabled: true, tracer, metadata: { sessionId } },
  });
};

export const PYTHON_PACKAGES = [
  'opentelemetry-sdk==1.46.2',
  'opentelemetry-exporter-otlp-proto-http==1.46.1',
];

/** OpenInference attributes, with each span sent as it ends. It is configured by OTEL_* variables alone. */
export const PYTHON_AGENT = `
from opentelemetry.exporter.otlp.proto.http.trace_exporter import OTLPSpanExporter
from opentelemetry.sdk.trace import TracerProvider
from opentelemetry.sdk.trace.export import SimpleSpanProcessor

provider = TracerProvider()
provider.add_span_processor(SimpleSpanProcessor(OTLPSpanExporter()))
tracer = provider.get_tracer("agent")

def span(name, kind, attributes):
    return tracer.start_as_current_span(name, attributes={"openinference.span.kind": kind, **attributes})

with span("agent", "AGENT", {"llm.token_count.prompt": ${TURNS * 100}}):
    for turn in range(${TURNS}):
        with span("llm", "LLM", {"llm.token_count.prompt": 100, "llm.token_count.completion": 10}):
            pass
        try:
            with span("test", "TOOL", {"input.value": '{"file":"é.py"}'}):
                raise RuntimeError("1 failed")
        except RuntimeError:
            pass
provider.shutdown()`;
