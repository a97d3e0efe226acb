import AxeBuilder from '@axe-core/playwright';
import { expect, type Locator, type Page } from '@playwright/test';
import { test } from './serve';

const panelOf = (page: Page) => page.getByRole('region', { name: 'State inspector' });
const tab = (page: Page, name: string) => page.getByRole('tab', { name });

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Every computed style of an element and all that it holds. */
function stylesOf(locator: Locator) {
  return locator.evaluate((root) =>
    [root, ...root.querySelectorAll('*')].map((node) => {
      const style = getComputedStyle(node);
      return Object.fromEntries([...style].map((name) => [name, style.getPropertyValue(name)]));
    }),
  );
}

test('the keyboard alone searches the timeline, travels back and returns', async ({ page }) => {
  await press(page, 'Tab', 'Enter', 'Enter', 'Enter');
  await expect(page.getByTestId('count')).toHaveText('3');

  await press(page, 'Tab', 'ArrowRight');
  await expect(tab(page, 'Timeline')).toBeFocused();
  await press(page, 'Tab', 'Tab');
  await page.keyboard.type('remember');
  await expect(page.getByRole('option')).toHaveCount(3);
  await press(page, 'Tab', 'Tab', 'End', 'Enter');
  await expect(page.getByTestId('count')).toHaveText('1');
  await expect(page.getByRole('group', { name: 'Details' })).toContainText('Caused bytodos.add');

  await press(page, 'Shift+Tab', 'Shift+Tab', 'Shift+Tab');
  await expect(page.getByRole('button', { name: 'Back to the present' })).toBeFocused();
  await press(page, 'Enter');
  await expect(page.getByTestId('count')).toHaveText('3');

  await press(page, 'Escape');
  await expect(page.getByRole('button', { name: 'Show inspector' })).toBeFocused();
  await expect(tab(page, 'State')).toBeHidden();
  await press(page, 'Enter');
  await expect(tab(page, 'State')).toBeVisible();
});

test('arrow keys open, enter, leave and close the nodes of the state tree', async ({ page }) => {
  await page.evaluate(() => app.todos.fill(2));
  const active = page.getByRole('treeitem', { selected: true });
  await expect(page.getByRole('treeitem', { name: /^rows Array\(2\)/ })).toBeVisible();
  await page.getByRole('tree').focus();

  await press(page, 'ArrowDown', 'ArrowDown', 'ArrowRight', 'ArrowRight');
  await expect(active).toContainText('title: "Row 0"');
  await expect(page.getByRole('tree')).toHaveAttribute(
    'aria-activedescendant',
    (await active.getAttribute('id'))!,
  );
  await press(page, 'ArrowLeft', 'ArrowLeft');
  await expect(active).toContainText('rows');
  await expect(active).toHaveAttribute('aria-expanded', 'false');
});

test("the page's styles do not reach the inspector", async ({ page }) => {
  await tab(page, 'Timeline').click();
  await page.mouse.move(0, 0);
  const before = await stylesOf(panelOf(page));
  await page.addStyleTag({
    content: `html { font-size: 40px; direction: rtl }
      *, section, button, .row, .bar { color: red !important; font: italic 30px/3 serif !important;
        letter-spacing: 4px; text-transform: uppercase; cursor: wait; color-scheme: dark }`,
  });
  await expect(page.getByRole('heading')).toHaveCSS('color', 'rgb(255, 0, 0)');
  expect(await stylesOf(panelOf(page))).toEqual(before);
});

test("the inspector's styles do not reach the page", async ({ page }) => {
  const withInspector = await stylesOf(page.getByRole('main'));
  await expect(page.locator('main section')).toHaveCSS('position', 'static');
  await page.evaluate(() => app.inspecting.set(false));
  await expect(panelOf(page)).toHaveCount(0);
  expect(await stylesOf(page.getByRole('main'))).toEqual(withInspector);
});

test('it keeps its styles where the page forbids inline ones', async ({ page, origin }) => {
  await page.goto(`${origin}/strict`);
  await expect(panelOf(page)).toHaveCSS('width', '520px');
  await expect(page.getByRole('treeitem').nth(1)).toHaveCSS('top', '28px');
});

test('markup in a key, value, type or payload stays text', async ({ page }) => {
  const markup = '<img src=x onerror=document.title=1><b>bold</b>';
  await page.evaluate((text) => app.todos.put({ [text]: text }, text), markup);
  await expect(page.getByRole('treeitem').last()).toHaveText(`${markup}"${markup}"`);
  await expect(panelOf(page).locator('img, b')).toHaveCount(0);

  await tab(page, 'Timeline').click();
  await page.getByRole('option').first().click();
  await expect(panelOf(page).locator('ins')).toHaveText(`"${markup}"`);
  await expect(panelOf(page).locator('strong')).toHaveText(markup);
  await expect(panelOf(page).locator('img, b')).toHaveCount(0);
  await expect(page).toHaveTitle('Inspector');
});

test('10,000 rows and 2,000 mutations make a bounded number of elements', async ({ page }) => {
  await page.evaluate(() => app.todos.fill(10_000));
  await page.getByRole('treeitem', { name: /^rows Array\(10000\)/ }).click();
  await page.getByRole('tree').evaluate((tree) => (tree.scrollTop = 28 * 5000));
  await expect(page.getByRole('treeitem', { name: /"Row 5000"/ })).toBeInViewport();
  await press(page, 'End');
  await expect(page.getByRole('treeitem', { name: /"Row 9999"/ })).toBeInViewport();

  await page.evaluate(() => {
    for (let count = 1; count <= 2000; count++) app.todos.put({ last: count }, `todos.n${count}`);
  });
  await tab(page, 'Timeline').click();
  await expect(page.getByRole('option').first()).toContainText('todos.n2000');
  await expect(page.getByRole('option').first()).toHaveAttribute('aria-setsize', '500');
  expect(await panelOf(page).locator('*').count()).toBeLessThan(400);
});

for (const colorScheme of ['light', 'dark'] as const) {
  test(`each view fits a phone and passes axe in ${colorScheme} mode`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width: 320, height: 640 });
    await page.evaluate(() => {
      app.todos.add('A very long title, '.repeat(20));
      void app.todos.save(0);
    });
    await tab(page, 'Timeline').click();
    await page.getByRole('option', { name: /todos.remember/ }).click();
    await page.getByRole('button', { name: 'Travel here' }).click();

    for (const name of ['State', 'Timeline', 'Running']) {
      await tab(page, name).click();
      await expect(page.getByRole('button', { name: 'Hide' })).toBeInViewport({ ratio: 1 });
      await expect(panelOf(page)).toBeInViewport({ ratio: 1 });
      const { violations } = await new AxeBuilder({ page }).include('ioc-inspector').analyze();
      expect(violations).toEqual([]);
    }
  });
}
