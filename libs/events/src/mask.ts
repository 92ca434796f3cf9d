/** Replaces sensitive text with a marker. Pure, and changes nothing when applied twice. */
export type Mask = (text: string) => string;

const CREDENTIALS = /\b(?:sk-[\w-]{20,}|gh[pousr]_\w{30,}|AKIA[A-Z0-9]{16})/g;

/** The mask that applies when nothing is configured. */
export const maskCredentials: Mask = (text) => text.replace(CREDENTIALS, '[masked credential]');
