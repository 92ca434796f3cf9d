import { deriveId, isJsonObject, type JsonObject } from '@trimtab/events';
import { jsonText, sortKeys } from './json-text.ts';

const MEDIA = /image|audio|video|document/;
const FILE_TYPES = new Set<unknown>(['file', 'input_file', 'blob', 'uri', 'binary', 'media']);
/** Gemini and Bedrock give a block no `type`, but hold its bytes or address under one of these keys. */
const MEDIA_KEYS = ['inlineData', 'inline_data', 'fileData', 'file_data', 'image', 'video', 'document'];
const TEXT_KEYS = new Set(['text', 'thought', 'thoughtSignature', 'thought_signature']);
const PAYLOAD_KEYS = [
  'data',
  'blob',
  'file_data',
  'file_id',
  'file_url',
  'fileUri',
  'file_uri',
  'url',
  'uri',
];
const MIME_KEYS = ['mimeType', 'mime_type', 'mediaType', 'media_type', 'mime', 'modality'];
const DIGEST_LENGTH = 12;
const DIGEST = /\[(image|audio|video|document) [g-v]{12}\]/g;

const typeOf = (block: JsonObject) => (typeof block.type === 'string' ? block.type : '');

function kindByMime(holder: JsonObject): string {
  const mime = MIME_KEYS.map((key) => holder[key]).find((value) => typeof value === 'string');
  return /^(?:image|audio|video)/.exec(mime ?? '')?.[0] ?? 'file';
}

const holdsPayload = (holder: JsonObject) => PAYLOAD_KEYS.some((key) => typeof holder[key] === 'string');

/** What kind of attachment a block is. Undefined for text, and for a tool's own data that only looks like a block. */
function mediaKind(block: JsonObject): string | undefined {
  const type = typeOf(block);
  if (type === 'computer_screenshot') return 'image';
  const named = MEDIA.exec(type)?.[0];
  if (named) return named;
  if (type === 'resource')
    return isJsonObject(block.resource) && 'blob' in block.resource ? kindByMime(block.resource) : undefined;
  if (FILE_TYPES.has(type)) {
    if (type === 'input_file') return 'file';
    const holder = isJsonObject(block.file) ? block.file : block;
    // A listing of files has `type` and `url` too, but names no media type.
    const isBlock = type !== 'file' || holder !== block || MIME_KEYS.some((key) => key in block);
    return isBlock && (holdsPayload(holder) || type === 'blob') ? kindByMime(holder) : undefined;
  }
  const key = type ? undefined : MEDIA_KEYS.find((name) => isJsonObject(block[name]));
  if (!key) return undefined;
  const holder = block[key] as JsonObject;
  if (!MEDIA.test(key)) return holdsPayload(holder) ? kindByMime(holder) : undefined;
  return 'format' in holder && isJsonObject(holder.source) ? key : undefined;
}

/** In letters, since observers and error groups take numbers and hexadecimal ids for noise. */
function digestOf(block: JsonObject): string {
  const { cache_control: _cache, annotations: _annotations, _meta, ...content } = block;
  const digits = [...deriveId(jsonText(content, sortKeys)).slice(0, DIGEST_LENGTH)];
  return digits.map((digit) => (Number.parseInt(digit, 16) + 16).toString(32)).join('');
}

function blockText(block: unknown): string {
  if (!isJsonObject(block)) return typeof block === 'string' ? block : jsonText(block);
  const kind = mediaKind(block);
  if (kind) return `[${kind} ${digestOf(block)}]`;
  const text = block.text ?? (block.type === 'text' ? block.content : undefined);
  if (typeof text === 'string') return text;
  return text == null && typeOf(block).endsWith('text') ? '' : jsonText(block);
}

function isBlock(value: unknown): boolean {
  if (!isJsonObject(value)) return typeof value === 'string';
  if (value.type || mediaKind(value)) return true;
  return typeof value.text === 'string' && Object.keys(value).every((key) => TEXT_KEYS.has(key));
}

/**
 * The text of a message or result: a string, a content block, or a list of blocks, as Anthropic, OpenAI, Gemini,
 * Bedrock and MCP write them. An attachment leaves its kind and a digest, such as `[image kqhvtgmnrspo]`.
 */
export function text(content: unknown): string {
  if (content === undefined || content === null) return '';
  return Array.isArray(content) && content.every(isBlock)
    ? content.map(blockText).join('\n')
    : blockText(content);
}

/** Text with its attachments marked as release 0.1.0 marked them. */
export function withoutDigests(marked: string): string {
  return marked.replace(DIGEST, '[$1]');
}
