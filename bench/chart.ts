import type { Line } from "./ratios.js";

const WIDTH = 760;
const LABEL_WIDTH = 250;
const ROW_HEIGHT = 44;
const TOP = 44;

/** A bar for each line's mean, and a dot for each workload. */
export function chartOf(lines: readonly Line[]): string {
  const most = Math.ceil(Math.max(...lines.flatMap(({ ratios }) => ratios.map((ratio) => ratio ?? 0))));
  const x = (ratio: number): number => Math.round(LABEL_WIDTH + (ratio / most) * (WIDTH - LABEL_WIDTH - 30));
  const bottom = TOP + lines.length * ROW_HEIGHT;
  const grid = Array.from({ length: most + 1 }, (_, ratio) => [
    `<path d="M${x(ratio)} ${TOP}V${bottom}" stroke="${ratio === 1 ? "#222" : "#ddd"}"/>`,
    `<text x="${x(ratio)}" y="${bottom + 18}" text-anchor="middle">${ratio}×</text>`,
  ]);
  const bars = lines.map(({ work, peer, mean, ratios }, index) => {
    const y = TOP + index * ROW_HEIGHT + ROW_HEIGHT / 2;
    return [
      `<text x="12" y="${y - 2}" font-weight="bold">${work}: ${mean.toFixed(1)}×</text>`,
      `<text x="12" y="${y + 13}" fill="#666">against ${peer}</text>`,
      `<rect x="${x(0)}" y="${y - 12}" width="${x(mean) - x(0)}" height="24" fill="#2f81f7" opacity="0.75"/>`,
      ...ratios.flatMap((ratio) => (ratio ? `<circle cx="${x(ratio)}" cy="${y}" r="3.5" fill="#222"/>` : [])),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 30}" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    '<text x="12" y="24">Times as fast as the peer, with checks on. Bars are geometric means; dots are workloads.</text>',
    ...grid.flat(),
    ...bars.flat(),
    "</svg>\n",
  ].join("\n");
}
