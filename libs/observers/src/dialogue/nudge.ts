const MAX_NUDGE_LENGTH = 60;
const OPENING_LENGTH = 24;

const GO_ON =
  'continue|proceed|resume|go (?:on|ahead)|keep (?:going|working|on)|carry on|try again|retry|again|go|next|' +
  'weiter(?:machen)?|fortfahren|fahre fort|continu(?:er|ez|a|ar|ue)|contin[uú][ae]|sigue|siga|adelante|vas y|prossiga|prosegui|' +
  'doorgaan|ga door|verder|kontynuuj|dalej|devam|fortsätt|fortsæt|jatka|pokračuj|lanjut(?:kan)?|tiếp tục|' +
  'продолж(?:ай|айте|и|ить)|дальше|продовжуй|继续|繼續|続けて|続行|続き|계속|تابع|استمر|जारी रखें';
const FILLERS =
  'please|pls|ok(?:ay)?|yes|yep|sure|now|just|and|then|with|on|the|your|task|work(?:ing)?|it|from|where|you|left|off|' +
  'bitte|mach|ja|por favor|s[ií]m?|oui|s il (?:te|vous) pla[iî]t|per favore|et|lütfen|proszę|да|пожалуйста|давай|' +
  '请|請|吧|好的?|ください|下さい|を|お願いします|해|줘|주세요|하세요|진행';
/** Letters of scripts that put spaces between words, so that a word must end where they do. */
const EDGE = '(?![a-z\\u00c0-\\u04ff])';
const wordsIn = (words: string) => new RegExp(`(?<![a-z\\u00c0-\\u04ff])(?:${words})${EDGE}`, 'g');
const GO_ON_WORDS = wordsIn(GO_ON);
const FILLER_WORDS = wordsIn(FILLERS);

/** Whether a message of any length opens by saying to go on. */
export const opensWithNudge = (message: string): boolean =>
  message.slice(0, OPENING_LENGTH).toLowerCase().search(GO_ON_WORDS) >= 0;

/** Whether a user's message says "go on" and nothing else, so that it sets no new question. */
export function isNudge(message: string): boolean {
  if (message.length > MAX_NUDGE_LENGTH) return false;
  const words = message.toLowerCase().replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ');
  const rest = words.replace(GO_ON_WORDS, ' ');
  return rest !== words && rest.replace(FILLER_WORDS, '').trim() === '';
}
