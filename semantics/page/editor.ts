import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { StateEffect, StateField } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  keymap,
  lineNumbers,
  MatchDecorator,
  ViewPlugin,
  type DecorationSet,
  type ViewUpdate,
} from '@codemirror/view';
import type { Span } from '../kernel/terms/term';
import { tokenClass, TOKENS } from './tokens';

const tokens = new MatchDecorator({
  regexp: TOKENS,
  decoration: (match): Decoration => Decoration.mark({ class: tokenClass(match) }),
});

const highlighting = ViewPlugin.define(
  (view) => ({
    marks: tokens.createDeco(view),
    update(update: ViewUpdate): void {
      this.marks = tokens.updateDeco(update, this.marks);
    },
  }),
  { decorations: (plugin) => plugin.marks },
);

const light = StateEffect.define<readonly Span[]>();

const lit = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, transaction) {
    const spans = transaction.effects.find((effect) => effect.is(light))?.value;
    if (spans === undefined) return transaction.docChanged ? Decoration.none : marks;
    const inside = spans.filter(
      ({ start, end }) => start < end && end <= transaction.newDoc.length,
    );
    return Decoration.set(
      inside.map(({ start, end }) => Decoration.mark({ class: 'lit' }).range(start, end)),
      true,
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onChange: () => void) {
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        highlighting,
        lit,
        EditorView.contentAttributes.of({ 'aria-label': 'Program' }),
        EditorView.updateListener.of((update) => update.docChanged && onChange()),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  underline(marks: readonly { span: Span; message: string }[]): void {
    const { state } = this.view;
    const within = (position: number): number => Math.min(position, state.doc.length);
    this.view.dispatch(
      setDiagnostics(
        state,
        marks.map(({ span, message }, i) => ({
          from: within(span.start),
          to: within(span.end),
          message,
          severity: i === 0 ? 'error' : 'warning',
        })),
      ),
    );
  }

  /** Lights up these parts of the source, and scrolls to the first. */
  light(spans: readonly Span[]): void {
    const reveal = spans
      .slice(0, 1)
      .filter(({ start }) => start <= this.view.state.doc.length)
      .map(({ start }) => EditorView.scrollIntoView(start, { yMargin: 40 }));
    this.view.dispatch({ effects: [light.of(spans), ...reveal] });
  }
}
