// `npm run mutants [-- RULE...]`: how many broken copies of the rules conform and falsify catch.
import os from 'node:os';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { fateOf, type Fate } from './judge';
import { mutantsOf, type Mutant } from './mutate';
import explained from './survivors.json';

const TARGET = 0.95;

async function judgeAll(mutants: Mutant[]) {
  const fates = new Map<string, Fate>();
  const queue = [...mutants];
  const work = () =>
    new Promise((resolve, reject) => {
      const worker = new Worker(__filename, { resourceLimits: { maxYoungGenerationSizeMb: 128 } });
      let current: Mutant | undefined;
      const next = () => {
        current = queue.shift();
        if (current) worker.postMessage(current);
        else resolve(worker.terminate());
      };
      worker.on('error', (error) => reject(new Error(current!.id, { cause: error })));
      worker.on('message', (fate: Fate) => {
        fates.set(current!.id, fate);
        if (process.stderr.isTTY) process.stderr.write(`${fates.size} of ${mutants.length}\r`);
        next();
      });
      next();
    });
  await Promise.all(Array.from({ length: os.availableParallelism() }, work));
  return fates;
}

async function main(names: string[]) {
  const rules = namedRules().rules.filter(({ name }) => names.length === 0 || names.includes(name));
  const mutants = rules.flatMap(mutantsOf);
  const fates = await judgeAll(mutants);
  const withFate = (fate: Fate) => mutants.filter(({ id }) => fates.get(id) === fate);
  const survivors = withFate('survived');
  const unexplained = new Set(survivors.map(({ id }) => id));
  for (const { because, mutants: ids } of explained as { because: string; mutants: string[] }[]) {
    const present = ids.filter((id) => unexplained.delete(id));
    if (present.length > 0) console.log([because, ...present].join('\n  '), '\n');
  }
  if (unexplained.size > 0) console.log(['NOT EXPLAINED', ...unexplained].join('\n  '), '\n');
  const loaded = mutants.length - withFate('refused').length;
  const caught = 1 - survivors.length / loaded;
  console.log(`${mutants.length} mutants of ${rules.length} rules; ${loaded} of them load`);
  console.log(
    `conform caught ${withFate('conform').length}, falsify ${withFate('falsify').length}, and ` +
      `${survivors.length} survived: ${(100 * caught).toFixed(1)}% of those that load were caught`,
  );
  if (caught < TARGET || unexplained.size > 0) process.exitCode = 1;
}

if (isMainThread) void main(process.argv.slice(2));
else parentPort!.on('message', (mutant: Mutant) => parentPort!.postMessage(fateOf(mutant)));
