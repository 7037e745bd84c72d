import bothSend from './both-send.ggvi';
import computeGradual from './compute-gradual.ggv';
import computeMixed from './compute-mixed.ggv';
import computeStatic from './compute-static.ggv';
import computeWrongArity from './compute-wrong-arity.ggv';
import deadlock from './deadlock.ggv';
import endToEnd from './end-to-end.ugv';
import erratumCaseCast from './erratum-case-cast.ggv';
import erratumPairCast from './erratum-pair-cast.ggv';
import erratumUnrestrictedPair from './erratum-unrestricted-pair.ggv';
import first from './first.ggv';
import neverUsed from './never-used.ggvi';
import pingPong from './ping-pong.ggv';
import race from './race.ggvi';
import shop from './shop.ggv';
import socBlame from './soc-blame.ggvi';
import soc from './soc.ggvi';
import twins from './twins.ggv';
import untypedShopper from './untyped-shopper.ggv';
import usedTwice from './used-twice.ggvi';
import video from './video.ggv';

/** The text of every program, by file name. */
export const programs = new Map<string, string>([
  ['both-send.ggvi', bothSend],
  ['compute-gradual.ggv', computeGradual],
  ['compute-mixed.ggv', computeMixed],
  ['compute-static.ggv', computeStatic],
  ['compute-wrong-arity.ggv', computeWrongArity],
  ['deadlock.ggv', deadlock],
  ['end-to-end.ugv', endToEnd],
  ['erratum-case-cast.ggv', erratumCaseCast],
  ['erratum-pair-cast.ggv', erratumPairCast],
  ['erratum-unrestricted-pair.ggv', erratumUnrestrictedPair],
  ['first.ggv', first],
  ['never-used.ggvi', neverUsed],
  ['ping-pong.ggv', pingPong],
  ['race.ggvi', race],
  ['shop.ggv', shop],
  ['soc-blame.ggvi', socBlame],
  ['soc.ggvi', soc],
  ['twins.ggv', twins],
  ['untyped-shopper.ggv', untypedShopper],
  ['used-twice.ggvi', usedTwice],
  ['video.ggv', video],
]);
