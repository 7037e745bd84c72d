// Draws the rules of a small calculus with binders, binding contexts, fresh names, maps, negation and
// coinduction. One in three has labels, rows and sets, and some have a second sort of names. A rule is drawn in the order in which it can run: inputs, premises, outputs. A
// negated premise is about an earlier judgment, so that the rules have one meaning.
import type { Dice } from '../language/random-calculus';

interface JudgmentShape {
  readonly name: string;
  /** `e` and `G` stand for inputs, and `f` for the output. */
  readonly notation: string;
}

export interface RandomRule {
  readonly name: string;
  readonly premises: readonly string[];
  readonly conclusion: string;
  readonly attributes: readonly string[];
}

export interface RandomRules {
  readonly declarations: string;
  readonly rules: readonly RandomRule[];
  /** Each can negate only those before it. */
  readonly judgments: readonly string[];
}

const SHAPES: JudgmentShape[] = [
  { name: 'gives', notation: 'e ⇒ f' },
  { name: 'becomes', notation: 'e ⇝ f' },
  { name: 'looks', notation: 'G ⊢ e : f' },
  { name: 'fine', notation: 'e ok' },
  { name: 'alike', notation: 'e ∼ e' },
];
const STEP: JudgmentShape = { name: 'step', notation: 'e ⟶ f' };

const VALUES = ['x', 'λx. e', 's(v)', '⟨v, v⟩', 'let x = e in v'];
const FRAMES = [
  's(E)',
  '⟨E, e⟩',
  '⟨v, E⟩',
  'λx. E',
  'let x = E in e',
  'let x = v in E',
  'let x = e in E',
  'two x y. E',
  'x := E',
];

const LABELLED = `
    | #l | rec {l: e, ...} | case {l: b, ...} | set(N)
  branch b ::= x. e  @binds x in e
  tag l, i ::= <label>
  tags I ::= {l, ...}`;

const KINDED = `
    | Λk. e  @binds k in e | tv k`;

export function shuffled<T>(items: readonly T[], dice: Dice): T[] {
  const rest = [...items];
  return items.map(() => rest.splice(dice.below(rest.length), 1)[0]);
}

/** `term` has a member for each label of `labels`, and may lie under the binders `binder`. */
interface Family {
  readonly term: string;
  readonly labels: string;
  readonly binder?: string;
  readonly mayBeEmpty?: boolean;
}

class RuleDraft {
  private readonly known: string[] = [];
  private readonly attributes = new Map<string, Set<string>>();
  private readonly families: Family[] = [];
  private count = 0;

  constructor(
    private readonly dice: Dice,
    private readonly hasLabels: boolean,
    private readonly hasKinds: boolean,
  ) {}

  rule(name: string, own: JudgmentShape, earlier: readonly JudgmentShape[]): RandomRule {
    const { dice } = this;
    const started = own.notation.replace(/\b[eG]\b/g, (slot) =>
      slot === 'G' ? this.mapPattern() : this.pattern(dice.pick([0, 1, 1, 1, 1, 2, 2])),
    );
    const premises = dice.some(0, dice.pick([1, 2, 3]), () => this.premise(own, earlier));
    const conclusion = started.replace(/\bf\b/, () => this.built(dice.below(3)));
    const bound = [...`${conclusion} ${premises.join(' ')}`.matchAll(/(?:λ|Λ|let )([xk]\d+)/g)];
    if (bound.length > 0 && dice.oneIn(5))
      this.mark(dice.pick(['escapes', 'escapes', 'captures', 'fresh']), dice.pick(bound)[1]);
    const attributes = [...this.attributes].map(([key, names]) => `@${key} ${[...names].join()}`);
    return { name, premises, conclusion, attributes };
  }

  private mark(attribute: string, name: string): string {
    if ([...this.attributes.values()].some((names) => names.has(name))) return name;
    this.attributes.set(attribute, (this.attributes.get(attribute) ?? new Set()).add(name));
    return name;
  }

  private old(stems: string): string | undefined {
    const fitting = this.known.filter((name) => stems.includes(name[0]));
    // The later of two draws, so that what a premise computes is often used.
    const place = Math.max(this.dice.below(fitting.length), this.dice.below(fitting.length));
    return fitting.at(place);
  }

  private next(stem: string): string {
    this.known.push(stem + ++this.count);
    return stem + this.count;
  }

  /** A metavariable that is matched: mostly a new one. */
  private matched(stem: string, oneIn = 7): string {
    return (this.dice.oneIn(oneIn) && this.old(stem)) || this.next(stem);
  }

  private form(
    name: (binds: boolean, stem?: string) => string,
    part: () => string,
    context?: () => string,
  ) {
    if (this.hasKinds && this.dice.oneIn(3))
      return this.dice.oneIn(2) ? `(Λ${name(true, 'k')}. ${part()})` : `(tv ${name(false, 'k')})`;
    const forms = [
      () => `s(${part()})`,
      () => `⟨${part()}, ${part()}⟩`,
      () => `⟨${part()}, ${part()}⟩`,
      () => `(λ${name(true)}. ${part()})`,
      () => `(λ${name(true)}. ${part()})`,
      () => `(λ${name(true)}. ${part()})`,
      () => `(let ${name(true)} = ${part()} in ${part()})`,
      () => `(let ${name(true)} = ${part()} in ${part()})`,
      () => {
        const [first, second] = [name(true), name(true)];
        return first === second ? `(λ${first}. ${part()})` : `(two ${first} ${second}. ${part()})`;
      },
      () => (this.dice.oneIn(2) ? `(${name(false)} := ${part()})` : 'o'),
      ...(context ? [0, 1].map(() => () => `${context()}[${part()}]`) : []),
    ];
    return this.dice.pick(forms)();
  }

  private pattern(depth: number): string {
    const { dice } = this;
    if (depth > 0 && this.hasLabels && dice.oneIn(2)) return this.labelledPattern();
    if (depth > 0 && dice.oneIn(12)) return `clo(${this.mapPattern()})`;
    if (depth > 0) {
      const part = () => this.pattern(dice.below(depth));
      return this.form(
        (_, stem = 'x') => this.matched(stem, 5),
        part,
        () => this.matched('E'),
      );
    }
    const stem = dice.pick([...'eeeeeevxxo']);
    return stem === 'o' ? stem : this.matched(stem, stem === 'x' ? 2 : 7);
  }

  private labelledPattern(): string {
    const { dice } = this;
    if (dice.oneIn(4)) return `#${this.matched('l')}`;
    if (dice.oneIn(6)) return `set(${this.next('N')})`;
    const [term, labels] = [`e${++this.count}_i`, `I${++this.count}`];
    const binder = dice.oneIn(2) ? `x${++this.count}_i` : undefined;
    const mayBeEmpty = !binder && dice.oneIn(2);
    this.families.push({ term, labels, binder, mayBeEmpty });
    if (binder) return `(case {i: ${binder}. ${term}}_{i∈${labels}})`;
    const last = mayBeEmpty ? ` ∪ {${this.matched('l')}: ${this.pattern(0)}}` : '';
    return `(rec {i: ${term}}_{i∈${labels}}${last})`;
  }

  private label(): string {
    return (this.dice.oneIn(2) && this.old('l')) || this.mark('fresh', this.next('l'));
  }

  private labelled(): string {
    const { dice } = this;
    const [names, body] = [this.old('N'), this.old('ev')];
    if (names && dice.oneIn(2))
      return `set(${names} ${dice.pick(['∪', '∖'])} {${this.name(false)}})`;
    if (body && dice.oneIn(8)) return `set(fn(${body}))`;
    if (this.families.length === 0 || dice.oneIn(5))
      return dice.oneIn(2) ? `#${this.label()}` : `(rec {${this.label()}: ${this.built(0)}})`;
    const { term, labels, binder } = dice.pick(this.families.slice(-2));
    if (binder && dice.oneIn(2)) return `(case {i: ${binder}. ${term}}_{i∈${labels}})`;
    const last = dice.oneIn(2) ? ` ∪ {${this.label()}: ${this.built(0)}}` : '';
    return `(rec {i: ${binder && dice.oneIn(2) ? `(λ${binder}. ${term})` : term}}_{i∈${labels}}${last})`;
  }

  private ranged(family: Family, { notation }: JudgmentShape): string {
    const { dice } = this;
    const { term, labels, binder, mayBeEmpty } = family;
    const each = (dice.oneIn(6) ? 'e = f' : notation).replace(/\b[efG]\b/g, (slot) => {
      if (slot === 'G') return (this.old('G') ?? '·') + (binder ? `, ${binder}:o` : '');
      if (slot === 'e') return term;
      if (!mayBeEmpty && dice.oneIn(3)) return this.matched('e');
      this.families.push({ ...family, term: `e${++this.count}_i` });
      return `e${this.count}_i`;
    });
    return `(${each})_{i∈${labels}}`;
  }

  private mapPattern(): string {
    if (this.dice.oneIn(3)) return `${this.next('G')}, ${this.matched('x')}:${this.pattern(0)}`;
    return this.next('G');
  }

  private name(binds: boolean, stem = 'x'): string {
    const { dice } = this;
    const old = !dice.oneIn(4) && this.old(stem);
    if (old) return old;
    if (binds && dice.oneIn(2)) return this.next(stem);
    return this.mark(dice.oneIn(4) ? 'any' : 'fresh', this.next(stem));
  }

  private built(depth: number): string {
    const { dice } = this;
    if (depth === 0) return dice.oneIn(6) ? this.name(false) : (this.old('evx') ?? 'o');
    if (this.hasLabels && dice.oneIn(2)) return this.labelled();
    if (dice.oneIn(12)) return `clo(${this.builtMap()})`;
    const part = () => this.built(dice.below(depth));
    const [body, name, context] = [this.old('ev'), this.old('x'), this.old('E')];
    if (body && (name || dice.oneIn(4)) && dice.oneIn(4))
      return `${body}[${part()}/${this.name(false)}]`;
    if (context && dice.oneIn(2)) return `${context}[${part()}]`;
    return this.form((binds, stem) => this.name(binds, stem), part);
  }

  private builtMap(): string {
    const map = this.old('G') ?? '·';
    if (this.dice.oneIn(2)) return map;
    const [key, value] = [this.name(false), this.built(0)];
    return map !== '·' && this.dice.oneIn(3)
      ? `${map}[${key} ↦ ${value}]`
      : `${map}, ${key}:${value}`;
  }

  private appeal({ notation }: JudgmentShape): string {
    const { dice } = this;
    return notation.replace(/\b[efG]\b/g, (slot) => {
      if (slot === 'G') return this.builtMap();
      if (slot === 'f')
        return (dice.oneIn(5) && this.old('ex')) || this.pattern(Number(dice.oneIn(3)));
      return dice.oneIn(4) ? this.built(1) : (this.old('ev') ?? this.built(0));
    });
  }

  /** What it leaves open is not known afterwards. */
  private denial(make: () => string): string {
    const [{ length }, families] = [this.known, this.families.length];
    const text = make();
    this.families.length = families;
    const marked = [...this.attributes.values()].flatMap((names) => [...names]);
    this.known.push(...this.known.splice(length).filter((name) => marked.includes(name)));
    return text;
  }

  private premise(own: JudgmentShape, earlier: readonly JudgmentShape[]): string {
    const { dice } = this;
    const [name, other, term, map] = [...'xxeG'].map((stem) => this.old(stem));
    if (this.families.length > 0 && !dice.oneIn(3))
      return this.ranged(dice.pick(this.families), dice.pick([own, ...earlier]));
    const kind = dice.below(14);
    if (kind === 0 && name && term) return `${name} ${dice.pick(['∉', '∈'])} fn(${term})`;
    if (kind === 1 && name !== other) return `${name} ${dice.pick(['≠', '='])} ${other}`;
    if ((kind === 2 || kind === 11) && term)
      return this.denial(() => `${term} ≠ ${this.pattern(1)}`);
    if (kind === 3 && term) return `${this.built(1)} = ${this.pattern(dice.below(2))}`;
    if (kind <= 5 && map) return `${this.matched('x', 2)}:${this.pattern(0)} ∈ ${map}`;
    if (kind >= 12 && earlier.length > 0)
      return this.denial(() => `not ${this.appeal(dice.pick(earlier))}`);
    return this.appeal(earlier.length > 0 && dice.oneIn(2) ? dice.pick(earlier) : own);
  }
}

/** A statement that is true whatever the rules are. */
function tautology({ name, notation }: JudgmentShape): string {
  const judgment = notation.replace(/ e$/, ' f');
  return `statement ${name}-again\n  ${judgment}\n  ---\n  ${judgment}`;
}

export function randomRules(dice: Dice, hasKinds: boolean): RandomRules {
  const shapes = [...shuffled(SHAPES, dice).slice(0, 2 + dice.below(2)), STEP];
  const some = (items: string[], most: number) =>
    shuffled(items, dice)
      .slice(0, 1 + dice.below(most))
      .join(' | ');
  const declared = ({ name, notation }: JudgmentShape) => {
    const isCoinductive = !/\bf\b/.test(notation) && !dice.oneIn(3);
    const role = name === 'step' ? '  @reduction' : isCoinductive ? '  @coinductive' : '';
    return `judgment ${name}: ${notation}${role}`;
  };
  // A frame cannot lie in a scope that has two parts.
  const isRecursive = dice.oneIn(4);
  const frames = FRAMES.filter((frame) => !isRecursive || !frame.startsWith('let'));
  const hasLabels = dice.oneIn(3);
  const declarations = `syntax
  variable x, y ::= <name>${hasKinds ? '\n  kind k ::= <name>' : ''}
  term e, f ::= x | o | s(e) | ⟨e, f⟩
    | λx. e  @binds x in e
    | let x = e in f  @binds x in ${isRecursive ? 'e, f' : 'f'}
    | two x y. e  @binds x, y in e
    | x := e  @binds nothing
    | clo(G)${hasKinds ? KINDED : ''}${hasLabels ? LABELLED : ''}
  value v @within e ::= o | ${some(VALUES, 3)}
  context E @within e ::= [] | ${some(frames, 5)}${hasKinds && dice.oneIn(2) ? ' | Λk. E' : ''}
  environment G ::= · | G, x:e
  names N ::= {x, ...}

${shapes.map(declared).join('\n')}

${shapes.map(tautology).join('\n')}
`;
  const rules: RandomRule[] = [];
  const add = (premises: string[], conclusion: string, ...attributes: string[]) =>
    rules.push({ name: `R${rules.length}`, premises, conclusion, attributes });
  for (const [i, shape] of shapes.entries()) {
    for (let left = shape === STEP ? dice.below(3) : 2 + dice.below(3); left > 0; left--)
      rules.push(
        new RuleDraft(dice, hasLabels, hasKinds).rule(
          `R${rules.length}`,
          shape,
          shapes.slice(0, i),
        ),
      );
    if (shape.name === 'alike' && dice.oneIn(2)) add(['e2 ∼ e1'], 'e1 ∼ e2');
    if (/^e . f$/.test(shape.notation) && dice.oneIn(3))
      add([], `${dice.pick(['o', 'x2', 's(e2)'])} ${shape.notation[2]} x1`, '@fresh x1');
    if (hasKinds && /^e . f$/.test(shape.notation) && dice.oneIn(2))
      add([], `o ${shape.notation[2]} tv k1`, '@fresh k1');
    // The forms of step that have shortcuts of their own.
    if (shape !== STEP) continue;
    for (const { notation } of shapes.filter(({ notation }) => /^e . f$/.test(notation)))
      if (!dice.oneIn(4) && notation !== STEP.notation)
        add([`e1 ${notation[2]} e2`], 'E3[e1] ⟶ E3[e2]');
    if (dice.oneIn(3)) add([], 'E1[⟨(λx2. e3), v4⟩] ⟶ E1[e3[v4/x2]]');
    if (dice.oneIn(4)) add(['e1 ⟶ e2'], '(λx3. e1) ⟶ (λx3. e2)');
  }
  return { declarations, rules, judgments: shapes.map(({ name }) => name) };
}

export function textOf({ declarations, rules }: RandomRules): string {
  const written = rules.map(({ name, premises, conclusion, attributes }) =>
    [name, ...premises, ...(premises.length > 0 ? ['---'] : []), conclusion, ...attributes].join(
      '\n  ',
    ),
  );
  return `${declarations}\n${written.join('\n')}\n`;
}

/** The same rules with other names for themselves and their metavariables, and in another order. */
export function reworded(calculus: RandomRules, dice: Dice): RandomRules {
  const numbers = shuffled([...Array(60).keys()], dice);
  const stems: Record<string, string[]> = { x: ['x', 'y'], e: ['e', 'f'] };
  const rename = (text: string) =>
    text.replace(/(?<![a-zA-Z])([xkevEGlIN])(\d+)/g, (_, stem, old) => {
      const number = numbers[old];
      return (stems[stem]?.[number % 2] ?? stem) + (number === 0 ? '' : number);
    });
  const rules = shuffled(calculus.rules, dice).map((rule, i) => ({
    name: `Other${i}`,
    premises: shuffled(rule.premises, dice).map(rename),
    conclusion: rename(rule.conclusion),
    attributes: rule.attributes.map(rename),
  }));
  return { ...calculus, rules };
}
