import { structure } from '../../rules/grammar/processes';
import { grammarOf } from '../core/grammar';
import type { Pattern } from '../core/rules/pattern';
import type { Term } from '../core/terms/term';
import { Soups } from '../search/normal-form/soup';
import { grammar } from './reading/grammar';

class PatchedSoups extends Soups {
  override isRestriction({ op }: Term | Pattern): boolean {
    return (
      op.scope >= 0 && grammarOf(op)?.language.structure?.restrictions.includes(op.name) === true
    );
  }
}

/** Takes apart the processes of Gradual GV and of any patch of it. */
export const soups: Soups = new PatchedSoups(grammar, structure);
