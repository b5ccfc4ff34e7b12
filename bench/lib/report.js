// Prints results as Markdown, the form that they have in docs/performance.md.

/** @typedef {Record<string, number>} Figures What a benchmark adds to the line of JSON. */

/**
 * @param {number} value
 * @returns {number} The same, to three digits.
 */
export const rounded = (value) => Number(value.toPrecision(3));

/** @param {import('./timing.js').Spread} spread */
export const showSpread = ({ median, low, high }) =>
  `${rounded(median)} (${rounded(low)} to ${rounded(high)})`;

/** @param {Record<string, string | number>[]} rows Their keys are the headings. */
export function printTable(rows) {
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(String))];
  const widths = lines[0].map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  for (const cells of lines) {
    console.log(`| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
  }
}
