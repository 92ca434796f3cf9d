import { type Mask, maskCredentials } from '@trimtab/mask';
import type { Settings } from './settings/index.ts';

// A shorter secret would be found in ordinary words and numbers, and its marker there would give it away.
const MIN_SECRET_LENGTH = 6;
const SECRET_SETTING = /^(?:key|password|passphrase|api_key|token)$/;

function urlPasswords(list: string): string[] {
  return [list, ...list.split(',')].flatMap((url) => {
    if (!URL.canParse(url)) return [];
    const { username, password, searchParams } = new URL(url);
    const decoded = new URLSearchParams(`p=${password.replace(/[+&]/g, encodeURIComponent)}`).get('p') ?? '';
    const basic = password && Buffer.from(`${username}:${decoded}`).toString('base64');
    return [password, decoded, basic, searchParams.get('password') ?? ''];
  });
}

function secretsIn(value: unknown, name: string): string[] {
  if (typeof value === 'string') return SECRET_SETTING.test(name) ? [value] : urlPasswords(value);
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => secretsIn(inner, key));
}

/** A receiver's URL is a credential, and Slack's is the only one that it has. */
const secretsOfReceivers = ({ notify }: Settings) => notify.flatMap(({ url, secrets }) => [url, ...secrets]);

/** A mask for the server's own output. Beyond the shapes of credentials, it knows the ones in the settings. */
export function maskSecretsOf(settings: Settings): Mask {
  const spellings = [...secretsIn(settings, ''), ...secretsOfReceivers(settings)]
    .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
    .flatMap((secret) => [JSON.stringify(secret).slice(1, -1), secret]);
  const secrets = [...new Set(spellings)].sort((a, b) => b.length - a.length);
  return (text) =>
    maskCredentials(secrets.reduce((rest, secret) => rest.replaceAll(secret, '[masked credential]'), text));
}
