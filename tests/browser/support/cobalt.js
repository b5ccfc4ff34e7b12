/** Starts tests/cobalt/app.cc with a roomy ring. Returns the lines of its console, which go on growing. */
export async function startPlayer(page, url) {
  const lines = [];
  page.on('console', (message) => lines.push(message.text()));
  await page.addInitScript(() => (window.Module = { arguments: ['3'] }));
  await page.goto(url);
  await page.getByRole('button').click();
  return lines;
}
