import { Page } from '@playwright/test';

/** Everything in the page's localStorage and IndexedDB, as text. */
export async function storedText(page: Page): Promise<string> {
  const { origins } = await page.context().storageState({ indexedDB: true });
  return JSON.stringify(origins);
}
