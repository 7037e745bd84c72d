// Bugs to plant in sound patches of Gradual GV, each with a statement that it makes false.
import { readFileSync } from 'fs';

export interface PlantedBug {
  readonly patch: string;
  readonly bug: string;
  readonly statement: string;
  /** Each text is replaced wherever the patch has it. */
  readonly edits: readonly (readonly [text: string, replacement: string])[];
}

const FILES: Record<string, string> = {
  'access-points': 'tests/calculi/access-points.rules',
  buffered: 'rules/variants/buffered.rules',
  spawn: 'rules/variants/spawn.rules',
};

export function patchText(patch: string): string {
  return readFileSync(FILES[patch] ?? `tests/gradual-gv/patches/${patch}.rules`, 'utf8');
}

export function plantedText({ patch, edits }: PlantedBug): string {
  return edits.reduce((text, [old, replacement]) => {
    if (!text.includes(old)) throw new Error(`${patch} has no \`${old}\``);
    return text.replaceAll(old, replacement);
  }, patchText(patch));
}

const planted = (
  patch: string,
  bug: string,
  statement: string,
  ...edits: PlantedBug['edits']
): PlantedBug => ({ patch, bug, statement, edits });

export const PLANTED = [
  planted('access-points', "request gets the server's type", 'theorem-4', [': dualof S', ': S']),
  planted('access-points', 'both sides get one endpoint', 'theorem-2', ['⟨F[d]⟩)', '⟨F[c]⟩)']),
  planted(
    'access-points',
    'access points are covariant',
    'theorem-2',
    ['  AP S <: AP S', '  S <: R\n  ---\n  AP S <: AP R'],
    ['S ∼ R', 'S ≲ R'],
  ),
  planted('buffered', 'a third message jumps the second', 'theorem-2', [
    "Msg' :: append(Qa, Msg)",
    "Msg' :: Msg :: Qa",
  ]),
  planted('buffered', 'a queue is a stack', 'theorem-2', [
    "Msg' :: append(Qa, Msg)",
    "Msg :: Msg' :: Qa",
  ]),
  planted('buffered', 'closing loses what is queued', 'theorem-2', [
    "close ⇄ d' ◁ Qb",
    "close ⇄ d' ◁ ·",
  ]),
  planted('exceptions', 'a handler forgets the endpoints it unwinds', 'theorem-2', [
    '⟨E[f2]⟩ | cancelled flv(F)',
    '⟨E[f2]⟩',
  ]),
  planted('exceptions', 'the handler is not cast to the join', 'theorem-8', [
    "(f2' : U2 =p=>? U)",
    "f2'",
  ]),
  planted(
    'exceptions',
    'raise may drop linear variables',
    'theorem-2',
    ['  un(Γ)\n  ---\n  Γ ⊢_i raise', '  Γ ⊢_i raise'],
    ['  un(Γ)\n  ---\n  Γ ⊢_e raise', '  Γ ⊢_e raise'],
    ['  un(Γ)\n  ---\n  Γ ⊢ raise', '  Γ ⊢ raise'],
  ),
  planted('references', 'a guarded put casts the wrong way', 'theorem-1', [
    'U =~p=> T',
    'T =~p=> U',
  ]),
  planted(
    'references',
    'references are covariant',
    'theorem-2',
    ['T <: U    U <: T', 'T <: U'],
    ['T ∼ U', 'T ≲ U'],
  ),
  planted(
    'references',
    'a cell may hold a linear value',
    'theorem-2',
    ['    un(T)', ''],
    [
      'Γ ⊢_i a : ref T    Γ ⊢_i v : T    un(Γ)\n  ---\n  Γ ⊢',
      'Γ ⊢_i a : ref T    Δ ⊢_i v : T\n  ---\n  Γ ∘ Δ ⊢',
    ],
  ),
  planted('references', 'put compares the wrong way round', 'theorem-8', ['V ≲ U', 'U ≲ V']),
  planted('references', 'put does not cast its value', 'theorem-8', ["(f' : V =p=>? U)", "f'"]),
  planted('sums', 'inr takes the left branch', 'theorem-1', ['f2[v/y]', 'f1[v/x]']),
  planted('sums', 'a sum is unrestricted', 'theorem-1', ['lin(either', 'un(either']),
  planted('sums', 'a cast on inr leaves its contents', 'theorem-1', ["(v : U =p=> U')", 'v']),
  planted('sums', 'no context under inr', 'never-stuck', [' | inr [T] E', '']),
  planted('barriers', 'duality stops at a barrier', 'theorem-4', [
    'barrier (dualof S)',
    'barrier S',
  ]),
  planted('barriers', 'a cast is lost at a barrier', 'theorem-1', [
    '(sync v) : S =p=> R',
    'sync v',
  ]),
  planted('spawn', 'the parent gets the type of the child', 'theorem-4', ['dualof S', 'S']),
];
