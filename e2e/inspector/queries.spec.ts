import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { test } from './serve';

test('the Queries tab fits a phone, passes axe, and invalidates an entry', async ({ page }) => {
  await page.setViewportSize({ width: 320, height: 640 });
  const counter = await page.evaluateHandle(() => app.count('<i>a</i>'));
  const requests = () => counter.evaluate((resource) => resource.value());
  const tab = page.getByRole('tab', { name: 'Queries' });
  await tab.click();
  const entry = page.getByRole('option', { name: /^fresh todos.count\("<i>a<\/i>"\).*1 reader$/ });
  await entry.click();
  await page.getByRole('button', { name: 'Invalidate' }).click();
  await expect.poll(requests).toBe(2);
  await entry.click();
  await page.keyboard.press('Enter');
  await expect.poll(requests).toBe(3);

  await expect(tab).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole('button', { name: 'Hide' })).toBeInViewport({ ratio: 1 });
  const { violations } = await new AxeBuilder({ page }).include('ioc-inspector').analyze();
  expect(violations).toEqual([]);
});
