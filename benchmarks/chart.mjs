// Draws docs/benchmarks.svg from the table of times in docs/benchmarks.md.
import { readFileSync, writeFileSync } from "node:fs";

const inDocs = (name) => new URL(`../docs/${name}`, import.meta.url);
const page = readFileSync(inDocs("benchmarks.md"), "utf8");
const table = page.split("## Against the peers")[1].split("\n## ")[0];
const rows = [...table.matchAll(/^\| ([^|]+) \| ([\d,.]+) ms \| ([^|:]+): ([\d,.]+) ms/gm)].map(
  ([, work, ours, peer, theirs]) => {
    const number = (text) => Number(text.replaceAll(",", ""));
    return { work: work.replaceAll("`", ""), peer, share: number(ours) / number(theirs) };
  },
);

const [LEFT, WIDTH, STEP] = [330, 370, 26];
const bars = rows.map(({ work, peer, share }, at) => {
  const y = 40 + at * STEP;
  return `<text x="${LEFT - 8}" y="${y + 13}" text-anchor="end">${work}</text>
<rect x="${LEFT}" y="${y}" width="${WIDTH}" height="18" fill="#d8dee4"><title>${peer}</title></rect>
<rect x="${LEFT}" y="${y}" width="${Math.round(share * WIDTH)}" height="18" fill="#0969da"/>
<text x="${LEFT + WIDTH + 8}" y="${y + 13}">${Math.round(share * 100)}%</text>`;
});
writeFileSync(
  inDocs("benchmarks.svg"),
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 ${50 + rows.length * STEP}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="#fff"/>
<text x="${LEFT}" y="24">Time of schema-of (blue) as a share of the peer's (grey)</text>
${bars.join("\n")}
</svg>
`,
);
