const [LABELS, PLOT, ROW, TOP] = [370, 420, 26, 46];
/** The axis, in powers of ten. */
const [LOW, HIGH] = [-3.5, 1.5];

const x = (ratio) => Math.round(LABELS + ((Math.log10(ratio) - LOW) / (HIGH - LOW)) * PLOT);

/** An SVG of our time over the fastest peer's, on a log scale. */
export function drawChart(rows) {
  const bottom = TOP + rows.length * ROW;
  const grid = [0.001, 0.01, 0.1, 1, 10].map(
    (ratio) =>
      `<path d="M${x(ratio)} ${TOP - 4}V${bottom}" stroke="${ratio === 1 ? '#444' : '#ddd'}"/>` +
      `<text x="${x(ratio)}" y="${bottom + 16}" text-anchor="middle">${ratio}</text>`,
  );
  const bars = rows.map(({ label, ratio }, i) => {
    const y = TOP + i * ROW;
    const [left, right] = [x(ratio), x(1)].sort((a, b) => a - b);
    return (
      `<text x="${LABELS - 10}" y="${y + 14}" text-anchor="end">${label}</text>` +
      `<rect x="${left}" y="${y + 2}" width="${right - left}" height="16" fill="${ratio < 1 ? '#1a7f64' : '#c2570c'}"/>` +
      `<text x="${right + 6}" y="${y + 14}">${Number(ratio.toPrecision(2))}</text>`
    );
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${LABELS + PLOT + 30} ${bottom + 30}" font-family="sans-serif" font-size="13" fill="#222">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    '<text x="16" y="24" font-weight="bold">Our time over the fastest peer’s (log scale; below 1 is faster)</text>',
    ...grid,
    ...bars,
    '</svg>\n',
  ].join('\n');
}
