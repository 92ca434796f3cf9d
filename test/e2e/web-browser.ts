import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from 'playwright-core';
import { afterAll, expect, type TestContext } from 'vitest';
import { orSkip, ROOT, UnavailableError } from '../rig/index.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const AXE = createRequire(join(ROOT, 'services/web/')).resolve('axe-core/axe.min.js');

let browser: Promise<Browser> | undefined;
afterAll(() => browser?.then((started) => started.close()).catch(() => {}));

export async function launchBrowser(): Promise<Browser> {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((dir) => NAMES.map((name) => join(dir, name)));
  const executablePath = process.env.CHROMIUM_PATH || onPath.find(existsSync);
  if (!executablePath) throw new UnavailableError('chromium must be on the PATH, or named by CHROMIUM_PATH');
  return chromium.launch({ executablePath });
}

interface PageOptions extends BrowserContextOptions {
  /** Console messages that the test brings about on purpose. */
  readonly expected?: RegExp;
}

/** A page of its own. The test fails if it logs an error or a warning, opens a dialog or asks another host. */
export async function openPage(test: TestContext, url: string, { expected, ...options }: PageOptions = {}) {
  browser ??= launchBrowser();
  const context = await (await orSkip(test, browser)).newContext({
    baseURL: url,
    viewport: { width: 1440, height: 1000 },
    ...options,
  });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const problems: string[] = [];
  page.on('console', (message) => {
    if (/error|warning/.test(message.type()) && !expected?.test(message.text()))
      problems.push(message.text());
  });
  page.on('pageerror', (error) => problems.push(String(error)));
  page.on('dialog', (dialog) => problems.push(`a dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) problems.push(`a request to ${request.url()}`);
  });
  test.onTestFinished(async () => {
    await context.close();
    expect(problems).toEqual([]);
  });
  return page;
}

const oneLine = (text: string) => text.replace(/\s+/g, ' ').trim();

/** Polls the visible text of everything that a locator matches. */
export const texts = (locator: Locator) =>
  expect.poll(async () => (await locator.allInnerTexts()).map(oneLine));
export const text = (locator: Locator) =>
  expect.poll(async () => oneLine((await locator.allInnerTexts()).join(' ')));

export const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
export const rowsOf = (page: Page, name: string) =>
  page.getByRole('table', { name, exact: true }).locator('tbody tr');

/** What axe finds against WCAG 2.2 AA and its own best practices. */
export async function violations(page: Page): Promise<string[]> {
  // Through the debugger, which the content security policy does not govern.
  if (await page.evaluate('!window.axe')) await page.evaluate(readFileSync(AXE, 'utf8'));
  return page.evaluate(`axe.run({ resultTypes: ['violations'], preload: false, rules: { 'target-size': { enabled: true } } })
    .then(({ violations }) => violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => id + ': ' + html)))`);
}

export async function dropFile(page: Page, name: string, content: string): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.content], file.name));
      return transfer;
    },
    { name, content },
  );
  await page.dispatchEvent('main', 'dragenter', { dataTransfer });
  await page.getByText('Drop to import and open').waitFor();
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}
