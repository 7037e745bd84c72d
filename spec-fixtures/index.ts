import errata from './errata.json';
import rulesAppendix from './rules-appendix.json';
import rulesExtensions from './rules-extensions.json';
import rulesFigure01 from './rules-figure-01.json';
import rulesFigure02 from './rules-figure-02.json';
import rulesFigure03 from './rules-figure-03.json';
import rulesFigure04 from './rules-figure-04.json';
import rulesFigure05 from './rules-figure-05.json';
import rulesFigure06 from './rules-figure-06.json';
import rulesFigure07 from './rules-figure-07.json';
import rulesFigure09 from './rules-figure-09.json';
import rulesFigure10 from './rules-figure-10.json';
import rulesFigure11 from './rules-figure-11.json';
import rulesFigure12 from './rules-figure-12.json';
import rulesFigure13 from './rules-figure-13.json';
import rulesFigure14 from './rules-figure-14.json';
import rulesText from './rules-text.json';
import sections1And2 from './section-1-2.json';
import section3 from './section-3.json';
import section4 from './section-4.json';

/** Every fixture file, undecoded. Importing them lets the bundles carry them. */
export const files: Record<string, unknown> = {
  'errata.json': errata,
  'rules-appendix.json': rulesAppendix,
  'rules-extensions.json': rulesExtensions,
  'rules-figure-01.json': rulesFigure01,
  'rules-figure-02.json': rulesFigure02,
  'rules-figure-03.json': rulesFigure03,
  'rules-figure-04.json': rulesFigure04,
  'rules-figure-05.json': rulesFigure05,
  'rules-figure-06.json': rulesFigure06,
  'rules-figure-07.json': rulesFigure07,
  'rules-figure-09.json': rulesFigure09,
  'rules-figure-10.json': rulesFigure10,
  'rules-figure-11.json': rulesFigure11,
  'rules-figure-12.json': rulesFigure12,
  'rules-figure-13.json': rulesFigure13,
  'rules-figure-14.json': rulesFigure14,
  'rules-text.json': rulesText,
  'section-1-2.json': sections1And2,
  'section-3.json': section3,
  'section-4.json': section4,
};
