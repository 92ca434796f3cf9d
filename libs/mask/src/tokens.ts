import { eachMatch, type Finder, matchAt } from './spans.ts';

// Keys that announce themselves. Each shape is a prefix and one run of characters that cannot fail once it is
// long enough, so no input makes the search go back over the same text.
const PREFIXES = [
  'sk-', // OpenAI, Anthropic, OpenRouter, DeepSeek, Langfuse
  '[sr]k_(?:live|test)_|whsec_', // Stripe
  'gh[pousr]_|github_pat_|gl(?:pat|dt|rt|ptt|cbt)-', // GitHub, GitLab
  'xox[abeprs]-|xapp-', // Slack
  'AIza|GOCSPX-', // Google
  'hf_|gsk_|xai-|pplx-|r8_|nvapi-|tvly-|lsv2_|pcsk_', // model and retrieval services
  'npm_|pypi-|dckr_pat_', // package registries
  'do[opr]_v1_|glsa_|sbp_|sb_secret_|shp(?:at|ss|ca|pa)_|lin_api_|ntn_|sntry[su]_|AGE-SECRET-KEY-',
  'ttk_', // Trimtab
];

const TOKEN = new RegExp(
  [
    `(?:${PREFIXES.join('|')})[\\w-]{16,}`,
    'A[KS]IA[A-Z0-9]{16,}', // AWS
    '(?:ABSK|ATATT|glc_)[\\w+/=-]{40,}', // Bedrock, Atlassian, Grafana Cloud
    '(?:eyJ|ya29\\.|SG\\.|hv[sb]\\.)[\\w.-]{20,}', // JWT, Google OAuth, SendGrid, Vault
  ].join('|'),
  'g',
);

/** A word begins after anything but a letter or digit, and also after `\n`, `%3D` or a terminal colour. */
export const WORD_START = /(?<![A-Za-z0-9])|(?<=\\[nrt]|\\u[\da-f]{4}|%[\dA-F]{2}|\[[\d;]{0,12}m)/y;

/** Tells a generated key from a name with the same prefix, such as the CSS class sk-toggleable__label-arrow. */
function isGenerated(token: string): boolean {
  // Without a dot it is JSON in base64, such as a cursor or a source map.
  if (token.startsWith('eyJ')) return /\.[\w-]*\./.test(token);
  const body = token.slice(3);
  return /[A-Za-z0-9]{16}/.test(body) || (/\d/.test(body) && /[A-Z]/.test(body) && /[a-z]/.test(body));
}

const MIN_TOKEN_LENGTH = 19;
const IN_TOKEN = Array.from({ length: 128 }, (_, code) => /[\w+/=.-]/.test(String.fromCharCode(code)));
const isInToken = (text: string, at: number) => IN_TOKEN[Math.min(text.charCodeAt(at), 127)];

/** Searches only the words that are long enough, which it finds without reading most characters. */
export function hasTokenShape(text: string): boolean {
  for (let start = 0; start + MIN_TOKEN_LENGTH <= text.length; start++) {
    let end = start + MIN_TOKEN_LENGTH;
    let gap = end - 1;
    while (gap >= start && isInToken(text, gap)) gap--;
    if (gap < start) {
      while (end < text.length && isInToken(text, end)) end++;
      if (text.slice(start, end).search(TOKEN) >= 0) return true;
      gap = end;
    }
    start = gap;
  }
  return false;
}

export const findTokens: Finder = (text, found) => {
  let measuredTo = 0;
  eachMatch(TOKEN, text, ({ 0: token, index }) => {
    if (matchAt(WORD_START, text, index)) {
      if (isGenerated(token)) found(index, index + token.length - (token.endsWith('.') ? 1 : 0));
    } else if (index >= measuredTo) {
      // "task-sk-..." matches first inside a word. One more look is enough, and keeps the search linear.
      measuredTo = index + token.length;
      TOKEN.lastIndex = index + 1;
    }
  });
};
