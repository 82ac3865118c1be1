export function printTable(title: string, rows: ReadonlyArray<readonly string[]>): void {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join(' | ')} |`;
  const rule = widths.map((width, column) => (column === 0 ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`));
  console.log([`\n${title}\n`, line(rows[0]), line(rule), ...rows.slice(1).map(line)].join('\n'));
}

export const figure = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export const ratio = (value: number): string => `${value.toFixed(2)}×`;
