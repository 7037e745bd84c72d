/** The edit distance, where swapping two neighbours is one edit (optimal string alignment). */
export function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, k) => k)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let k = 1; k <= b.length; k++) {
      const swapped =
        i > 1 && k > 1 && a[i - 1] === b[k - 2] && a[i - 2] === b[k - 1]
          ? rows[i - 2][k - 2] + 1
          : Infinity;
      row.push(
        Math.min(
          row[k - 1] + 1,
          rows[i - 1][k] + 1,
          rows[i - 1][k - 1] + Number(a[i - 1] !== b[k - 1]),
          swapped,
        ),
      );
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The known word that is closest to the given one, if any is close. */
export function closest(word: string, known: Iterable<string>): string | undefined {
  if (word.length > 80) return undefined;
  const scored = [...known].map((other) => ({
    other,
    score: distance(word.toLowerCase(), other.toLowerCase()),
  }));
  const best = scored
    .filter(
      ({ score, other }) =>
        score <= Math.min(2, word.length / 3) || (word.length === 2 && other === word[1] + word[0]),
    )
    .sort((a, b) => a.score - b.score)
    .at(0);
  return best?.other;
}

/** "; did you mean x?" for such a word, or else nothing. */
export function suggestion(word: string, known: Iterable<string>): string {
  const best = closest(word, known);
  return best ? `; did you mean \`${best}\`?` : '';
}
