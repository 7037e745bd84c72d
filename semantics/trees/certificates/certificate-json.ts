import * as t from 'io-ts';
import { InputError, LimitError, limits } from '../../core/errors';
import type { Certificate } from '../../kernel/format';
import { decode } from '../../language/input/decode';
import { FORMAT_VERSION } from '../../language/input/version';
import { positive } from '../../language/notation/label-names';
import { isOneWord } from '../../language/notation/scanner';
import type { Theory } from '../../language/theory';

const numbers = t.array(t.number);

const CertificateCodec = t.type({
  certificate: t.keyof({ derivations: null, run: null }),
  version: t.number,
  terms: t.array(
    t.partial({ op: t.string, sort: t.string, text: t.string, keys: numbers, args: numbers }),
  ),
  nodes: t.array(
    t.type({
      rule: t.string,
      judgment: t.string,
      conclusion: numbers,
      values: t.record(t.string, t.union([t.number, t.array(t.tuple([t.number, t.number]))])),
      premises: numbers,
    }),
  ),
  roots: numbers,
});

/** Whether some JSON is meant as a certificate. A tree has a rule at its root. */
export function isCertificate(json: unknown): boolean {
  return (
    t.UnknownRecord.is(json) && !('rule' in json) && ('certificate' in json || 'roots' in json)
  );
}

export function decodeCertificate(json: unknown): Certificate {
  const certificate = decode(CertificateCodec, json, 'certificate');
  if (certificate.version !== FORMAT_VERSION)
    throw new InputError('json', `certificate.version should be ${FORMAT_VERSION}`);
  if (certificate.roots.length === 0 && certificate.nodes.length > 0)
    throw new InputError('json', 'certificate.roots is empty, so its nodes prove nothing');
  return certificate;
}

/** To the kernel any text is a name, but what a certificate proves must read as what it is. */
export function checkSpellings({ terms }: Certificate, { grammars }: Theory): void {
  for (const [i, { sort = '', text }] of terms.entries()) {
    const grammar = grammars.find(({ sorts }) => sorts.has(sort));
    const token = grammar?.sort(sort).data.token;
    if (!grammar || text === undefined || !token || token === 'integer' || token === 'string')
      continue;
    const word = token === 'signedWord' ? positive(text) : text;
    if (!isOneWord(word) || (token === 'name' && grammar.reserved.has(word)))
      throw new InputError(
        'tree',
        `the certificate is malformed: terms[${i}]: ${JSON.stringify(text)} is no ${token === 'name' ? 'name' : 'label'}`,
      );
  }
}

/** With a line for each term and each node. It is refused if `verify` could not read it. */
export function certificateText(certificate: Certificate): string[] {
  const lines = [...linesOf(certificate)];
  if (lines.reduce((total, line) => total + line.length + 1, 0) > limits.certificateBytes)
    throw new LimitError(
      'too-large',
      `the certificate is larger than ${limits.certificateBytes / 2 ** 20} MiB`,
    );
  return lines;
}

function* linesOf({ certificate, version, terms, nodes, roots }: Certificate): Generator<string> {
  yield `{"certificate": "${certificate}", "version": ${version},`;
  for (const [field, items] of Object.entries({ terms, nodes })) {
    yield `"${field}": [`;
    for (const [i, item] of items.entries())
      yield JSON.stringify(item) + (i + 1 < items.length ? ',' : '');
    yield '],';
  }
  yield `"roots": ${JSON.stringify(roots)}}`;
}
