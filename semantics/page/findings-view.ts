// What loading warns of and what `rules --check` finds, under the rule editor. A worker does the
// check, since it takes a second or so and every edit starts another.
import { isFault, type RuleFinding } from '../audit/findings';
import type { Warning } from '../language/input/warnings';
import { auditSummary, findingText, joinedFindings } from '../render/findings';
import { plural } from '../render/style';
import { element, pressable, prose } from './dom';
import type { AuditMessage, AuditRequest, Rules } from './protocol';

export class FindingsView {
  private readonly summary = element('summary', {});
  private readonly list = element('ul', {});
  readonly root = element('details', { class: 'findings', hidden: '' }, this.summary, this.list);
  private worker: Worker | undefined;

  /** `show` lights up the place of a finding. */
  constructor(
    private readonly workerUrl: string,
    private readonly show: (finding: RuleFinding) => void,
  ) {}

  clear(): void {
    this.worker?.terminate();
    this.root.hidden = true;
  }

  check(rules: Rules): void {
    this.clear();
    this.root.hidden = false;
    this.report('Checking the rules…', false, []);
    const worker = (this.worker = new Worker(this.workerUrl));
    worker.addEventListener('error', ({ message }) =>
      this.report(`The check failed: ${message}`, true, []),
    );
    worker.addEventListener('message', ({ data }: MessageEvent<AuditMessage>) => {
      worker.terminate();
      if (data.kind === 'failed') return this.report(`The check failed: ${data.text}`, true, []);
      const { result, warnings } = data;
      const notes = result.findings.filter((each) => !isFault(each) && !each.meant).length;
      const counts = [
        auditSummary(result),
        ...(warnings.length > 0 ? [plural(warnings.length, 'warning')] : []),
        ...(notes > 0 ? [plural(notes, 'note')] : []),
      ];
      this.report(counts.join('; '), !result.ok, [
        ...warnings.map((each) => warningItem(each, rules)),
        ...joinedFindings(result.findings).map((each) => this.findingItem(each, rules)),
      ]);
      this.root.open = !result.ok || warnings.length > 0;
    });
    worker.postMessage({ audit: rules } satisfies AuditRequest);
  }

  private report(summary: string, isBad: boolean, items: readonly HTMLElement[]): void {
    this.summary.textContent = summary;
    this.summary.classList.toggle('failed', isBad);
    this.list.replaceChildren(...items);
  }

  private findingItem(finding: RuleFinding, { chosen }: Rules): HTMLElement {
    const { file, line } = finding;
    const place = element(
      'span',
      {},
      line ? `${file === chosen ? '' : `${file}, `}line ${line}: ` : '',
    );
    if (line && file === chosen) pressable(place, `Show line ${line}`, () => this.show(finding));
    const kind = isFault(finding) ? 'failed' : 'quiet';
    return element('li', { class: kind }, place, ...prose(findingText(finding)));
  }
}

function warningItem({ file, message }: Warning, { chosen }: Rules): HTMLElement {
  const place = file === undefined || file === chosen ? '' : `${file}: `;
  return element('li', {}, `${place}warning: `, ...prose(message));
}
