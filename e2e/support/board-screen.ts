import { expect, Locator, Page } from '@playwright/test';

export type ColumnName = 'To do' | 'In progress' | 'Done';

/** The board as a visitor finds things on it: by role and name. */
export class BoardScreen {
  readonly dialog: Locator;
  readonly search: Locator;
  readonly activity: Locator;
  readonly account: Locator;

  constructor(readonly page: Page) {
    this.dialog = page.getByRole('dialog', { name: 'Edit card' });
    this.search = page.getByRole('searchbox', { name: 'Search cards' });
    this.activity = page.getByRole('log', { name: 'Activity' });
    this.account = page.getByRole('combobox', { name: 'Account' });
  }

  async open(url = '/'): Promise<void> {
    await this.page.goto(url);
    await this.ready();
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.ready();
  }

  async ready(): Promise<void> {
    await expect(this.page.locator('app-root')).toHaveAttribute('data-ready', 'true');
  }

  /** Waits until the server has answered every change. */
  async saved(): Promise<void> {
    await expect(this.page.getByRole('status', { name: 'Connection' })).toHaveText('');
  }

  column(name: ColumnName): Locator {
    return this.page.getByRole('region', { name, exact: true });
  }

  titles(column?: ColumnName): Locator {
    const scope = column ? this.column(column) : this.page.getByRole('main');
    return scope.getByRole('heading', { level: 3 });
  }

  card(title: string, column?: ColumnName): Locator {
    const scope = column ? this.column(column) : this.page.getByRole('main');
    return scope.getByRole('listitem').filter({ has: this.button(title) });
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  async add(title: string, column: ColumnName = 'To do'): Promise<void> {
    const box = this.page.getByRole('textbox', { name: `New card in ${column}` });
    await box.fill(title);
    await box.press('Enter');
  }

  async move(title: string, column: ColumnName): Promise<void> {
    await this.button(`Move “${title}” to ${column}`).click();
  }

  async edit(title: string): Promise<void> {
    await this.button(title).click();
    await expect(this.field('Title')).toBeFocused();
  }

  field(name: string): Locator {
    return this.dialog.getByRole('textbox', { name, exact: true });
  }

  async switchTo(account: 'Design team' | 'Support team'): Promise<void> {
    await this.account.selectOption({ label: account });
  }

  async goTo(link: string): Promise<void> {
    await this.page.getByRole('link', { name: link, exact: true }).click();
  }
}
