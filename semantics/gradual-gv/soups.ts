import { structure } from '../../rules/grammar/processes';
import { Soups } from '../search/normal-form/soup';
import { grammar } from './reading/grammar';

export const soups = new Soups(grammar, structure);
