import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import {
  Compartment,
  EditorState,
  StateEffect,
  StateField,
  type Extension,
} from '@codemirror/state';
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
import type { Span } from '../core/terms/term';
import { tokenClass } from './tokens';

const PAUSE_MS = 200;

function highlighting(regexp: RegExp): Extension {
  const tokens = new MatchDecorator({
    regexp,
    decoration: (match): Decoration => Decoration.mark({ class: tokenClass(match) }),
  });
  return ViewPlugin.define(
    (view) => ({
      marks: tokens.createDeco(view),
      update(update: ViewUpdate): void {
        this.marks = tokens.updateDeco(update, this.marks);
      },
    }),
    { decorations: (plugin) => plugin.marks },
  );
}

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

  private readonly colours = new Compartment();
  private tokens: RegExp | undefined;
  private timer = 0;
  isOpen = false;

  /** `onChange` is called once the typing pauses. */
  constructor(
    parent: HTMLElement,
    private readonly label: string,
    private readonly onChange: () => void,
  ) {
    this.view = new EditorView({ parent, state: this.stateOf('') });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces the text, as an edit that can be undone. */
  replace(insert: string): void {
    if (!this.isOpen) return this.open(insert);
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
    clearTimeout(this.timer);
  }

  /** Starts on another document, into which no undo brings this one. */
  open(text: string): void {
    clearTimeout(this.timer);
    this.view.setState(this.stateOf(text));
    this.isOpen = true;
  }

  highlight(tokens: RegExp): void {
    if (tokens === this.tokens) return;
    this.tokens = tokens;
    this.view.dispatch({ effects: this.colours.reconfigure(highlighting(tokens)) });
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

  private stateOf(doc: string): EditorState {
    return EditorState.create({
      doc,
      extensions: [
        lineNumbers(),
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        this.colours.of(this.tokens ? highlighting(this.tokens) : []),
        lit,
        EditorView.contentAttributes.of({ 'aria-label': this.label }),
        EditorView.updateListener.of(({ docChanged }) => {
          if (!docChanged) return;
          clearTimeout(this.timer);
          this.timer = window.setTimeout(this.onChange, PAUSE_MS);
        }),
      ],
    });
  }
}
