import { Locator, Page } from '@playwright/test';

/** The archive and a card's page. */
export class ArchiveScreen {
  readonly titles: Locator;
  readonly matches: Locator;
  readonly heading: Locator;

  constructor(readonly page: Page) {
    this.titles = page.getByRole('list', { name: 'Finished cards' }).getByRole('link');
    this.matches = page.getByRole('status', { name: 'Matches' });
    this.heading = page.getByRole('heading', { level: 1 });
  }

  async scrollToEnd(): Promise<void> {
    await this.titles.last().scrollIntoViewIfNeeded();
  }
}
