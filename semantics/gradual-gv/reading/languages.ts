// The four languages of the paper: external, internal, unityped and static.

export type Lang = 'ggve' | 'ggvi' | 'uni' | 'gv';
export const LANGS: readonly Lang[] = ['ggve', 'ggvi', 'uni', 'gv'];

const EXTENSIONS = new Map<string, Lang>([
  ['ggvi', 'ggvi'],
  ['ugv', 'uni'],
  ['gv', 'gv'],
]);

export function langOf(fileName: string): Lang {
  return EXTENSIONS.get(/\.(\w+)$/.exec(fileName)?.[1].toLowerCase() ?? '') ?? 'ggve';
}

/** The external language, unless `name` is that of another. */
export function langNamed(name: string | undefined): Lang {
  return LANGS.find((lang) => lang === name) ?? 'ggve';
}

export function extensionOf(lang: string): string {
  return [...EXTENSIONS].find(([, each]) => each === lang)?.[0] ?? 'ggv';
}

/** The internal language in which a language's judgments are written. */
export function dialectOf(lang: Lang | undefined): string {
  return lang === 'gv' ? 'gv' : 'ggvi';
}
