// `npm run compare [-- ROUNDS [SEED [GROUP]]]`: the long comparison with the plain search.
import os from 'node:os';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { Comparison, Tally } from './compare';
import { fixedContestants, mutantContestants } from './contestants';

/** Each group of fixed rule sets gets ROUNDS rounds in all, and each mutant a few for each thousand. */
function work({ rounds, seed, only, share, shares }: Record<string, number> & { only?: string }) {
  const report = (group: string, tally: Tally) => parentPort!.postMessage([group, tally]);
  for (const [group, make] of Object.entries(fixedContestants)) {
    if (only && only !== group) continue;
    const tally = new Tally();
    const comparisons = make().map((contestant) => new Comparison(contestant, tally));
    for (let i = share; i < rounds; i += shares)
      comparisons[Math.floor(i / shares) % comparisons.length].round(seed + i);
    report(group, tally);
  }
  if (only && only !== 'mutants') return;
  const tally = new Tally();
  for (const [i, make] of mutantContestants().entries()) {
    const contestant = i % shares === share ? make() : undefined;
    for (let k = 0; contestant && k < rounds / 1000; k++)
      new Comparison(contestant, tally).round(seed + i + 10_000 * k);
  }
  report('mutants', tally);
}

async function main([rounds = '10000', seed = '1', only]: string[]) {
  const shares = os.availableParallelism();
  const totals: Record<string, Record<string, number>> = {};
  const collect = ([group, { disagreements, ...counts }]: [string, Tally]) => {
    for (const text of disagreements) console.log(`${text}\n`);
    if (disagreements.length > 0) process.exitCode = 1;
    for (const [key, count] of Object.entries({ ...counts, disagreements: disagreements.length }))
      (totals[group] ??= {})[key] = (totals[group][key] ?? 0) + count;
  };
  const start = (share: number) =>
    new Promise((resolve, reject) =>
      new Worker(__filename, {
        workerData: { rounds: Number(rounds), seed: Number(seed), only, share, shares },
      })
        .on('message', collect)
        .on('error', reject)
        .on('exit', resolve),
    );
  await Promise.all(Array.from({ length: shares }, (_, share) => start(share)));
  console.table(totals);
}

if (isMainThread) void main(process.argv.slice(2));
else work(workerData);
