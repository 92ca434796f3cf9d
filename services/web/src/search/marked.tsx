import { excerpt } from './excerpt.ts';

export function Marked({ text, query, length = 320 }: { text: string; query: string; length?: number }) {
  return excerpt(text, query, length).map((piece, index) =>
    // biome-ignore lint/suspicious/noArrayIndexKey: pieces have no identity but their place
    piece.matched ? <mark key={index}>{piece.text}</mark> : piece.text,
  );
}
