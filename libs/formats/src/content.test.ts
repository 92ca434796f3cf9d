import { expect, test } from 'vitest';
import { text } from './content.ts';

test.for([
  ['image', (data) => ({ type: 'image', source: { type: 'base64', media_type: 'image/png', data } })],
  ['document', (file_id) => ({ type: 'document', source: { type: 'file', file_id } })],
  ['image', (data) => ({ type: 'image_url', image_url: { url: `data:image/png;base64,${data}` } })],
  ['image', (image_url) => ({ type: 'computer_screenshot', image_url })],
  ['audio', (data) => ({ type: 'input_audio', input_audio: { data, format: 'wav' } })],
  ['file', (file_data) => ({ type: 'file', file: { filename: 'a.pdf', file_data } })],
  ['file', (file_data) => ({ type: 'input_file', filename: 'a.pdf', file_data })],
  ['image', (data) => ({ inlineData: { mimeType: 'image/png', data } })],
  ['video', (file_uri) => ({ file_data: { mime_type: 'video/mp4', file_uri } })],
  ['image', (bytes) => ({ image: { format: 'png', source: { bytes } } })],
  ['audio', (data) => ({ type: 'audio', mimeType: 'audio/wav', data })],
  ['file', (blob) => ({ type: 'resource', resource: { uri: 'file:///a', blob } })],
])('an attachment leaves a short mark that only an equal one shares: %# %s', ([kind, block]) => {
  const [one, other] = ['A', 'B'].map((last) => 'A'.repeat(5000) + last);
  const marked = text([{ type: 'text', text: 'Saw' }, block(one)]);
  expect(marked).toMatch(new RegExp(`^Saw\\n\\[${kind} [g-v]{12}\\]$`));
  const reordered = Object.fromEntries(Object.entries(block(one)).reverse());
  expect(text([{ text: 'Saw' }, { cache_control: { type: 'ephemeral' }, ...reordered }])).toBe(marked);
  expect(text([{ type: 'text', text: 'Saw' }, block(other)])).not.toBe(marked);
});

test.for([
  [[{ text: 'a', score: 1 }]],
  [{ type: 'file', name: 'a.py', url: 'https://example.com/a.py' }],
  [{ image: { tag: 'node:22' } }],
])("a tool's own data stays whole: %j", ([data]) => {
  expect(text(data)).toBe(JSON.stringify(data));
});
