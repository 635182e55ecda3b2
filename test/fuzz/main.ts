// npm run fuzz -- [seconds] [first seed]
import { fuzzRound } from "./fuzz.js";

const [seconds = 60, firstSeed = Date.now() % 1e9] = process.argv.slice(2).map(Number);
const counts = { decoded: 0, refused: 0, faults: 0 };
let seed = firstSeed;
for (const end = Date.now() + seconds * 1000; Date.now() < end && counts.faults < 10; seed++) {
  try {
    fuzzRound(seed, counts);
  } catch (error) {
    console.error(error);
    counts.faults++;
  }
}
console.log(
  `seeds ${firstSeed} to ${seed - 1}: ${counts.decoded} decoded, ${counts.refused} refused, ${counts.faults} faults`,
);
process.exitCode = counts.faults > 0 ? 1 : 0;
