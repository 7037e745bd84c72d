import { InputError } from '../../core/errors';

export const QUESTION_KINDS = ['find', 'always', 'eventually'] as const;

export type QuestionKind = (typeof QUESTION_KINDS)[number];

export interface Question {
  readonly kind: QuestionKind;
  /** Its condition. */
  readonly text: string;
}

/** Each takes a condition, and at most one may be given. */
export type QuestionOptions = { readonly [Kind in QuestionKind]?: string };

export function questionIn(options: QuestionOptions): Question | undefined {
  const [first, second] = QUESTION_KINDS.flatMap((kind) => {
    const text = options[kind];
    return text === undefined ? [] : { kind, text };
  }) as (Question | undefined)[];
  if (first && second)
    throw new InputError(
      'usage',
      `ask one question at a time, not both \`${first.kind}\` and \`${second.kind}\``,
    );
  return first;
}
