// Calls program/oboe_apps.cpp from outside the page.

export const [DRONE, SOUND_BOARD, HELLO, LEFT_CLICKER, RIGHT_CLICKER] = [0, 1, 2, 3, 4];

/** Returns the console's lines. */
export async function load(page, program) {
  const lines = [];
  page.on('console', (message) => lines.push(message.text()));
  await page.goto(`${program.url}oboe_apps.html`);
  await page.waitForFunction(() => window.apps);
  await page.getByRole('button').click();
  return lines;
}

export const call = (page, name, ...args) =>
  page.evaluate((made) => window.apps[`_${made.name}`](...made.args), { name, args });

export const describe = (page) =>
  page.evaluate(() => JSON.parse(window.apps.UTF8ToString(window.apps._describe())));
