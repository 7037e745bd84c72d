import type { Derivation } from '../core/derivation';
import type { Engine } from '../engine/engine';
import type { Certificate } from '../kernel/format';
import { certificateText } from '../trees/certificates/certificate-json';
import { certified } from '../trees/certificates/own-trees';
import { Lines } from './context';

/** The certificate of some trees, once the kernel has accepted it. */
export function certificateOutput(
  engine: Engine,
  trees: Iterable<Derivation>,
  kind?: Certificate['certificate'],
): Lines {
  return new Lines(certificateText(certified(engine, trees, kind)));
}
