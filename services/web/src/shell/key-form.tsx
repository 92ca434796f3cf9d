import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { switchKey } from '../api/cache.ts';
import { apiKey, requestJson } from '../api/client.ts';

async function tryKey(key: string): Promise<string> {
  // Anything else would make fetch throw before the server saw it.
  if (!/^[!-~]+$/.test(key)) throw new Error('A key has only ASCII letters, digits and punctuation.');
  await requestJson('/v1/projects', { query: { project: '' }, key });
  return key;
}

export function KeyForm() {
  const [key, setKey] = useState('');
  const attempt = useMutation({ mutationFn: tryKey, onSuccess: switchKey });
  return (
    <form
      className="panel key-form stack"
      onSubmit={(event) => {
        event.preventDefault();
        if (!attempt.isPending) attempt.mutate(key.trim());
      }}
    >
      <title>API key · Trimtab</title>
      <h1>This server needs a key</h1>
      {apiKey.useValue() && attempt.isIdle && (
        <p role="alert" className="toned" data-tone="warning">
          The server no longer accepts the key that this tab was using. It may have been revoked.
        </p>
      )}
      <p className="page-lead">
        Use one with the read role; importing files takes the ingest role too. This tab keeps it until you
        close it.
      </p>
      <label>
        API key
        <input
          className="field"
          type="password"
          autoComplete="off"
          required
          // biome-ignore lint/a11y/noAutofocus: the page has nothing else to do
          autoFocus
          value={key}
          onChange={(event) => setKey(event.target.value)}
        />
      </label>
      {attempt.error && (
        <p role="alert" className="toned" data-tone="warning">
          {attempt.error.message}
        </p>
      )}
      <button type="submit" className="button primary">
        Continue
      </button>
    </form>
  );
}
