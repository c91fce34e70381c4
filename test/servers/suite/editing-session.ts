import { copyOf, mergeWire, NetworkError, NotFoundError, statusOf, watch } from 'kyrie';
import { expect } from 'vitest';
import { losses, type Loss } from '../support/lossy-proxy.js';
import type { TestServer } from '../support/use-server.js';
import { removeChapter, type BookClasses, type BookFields, type BookRecord } from './book-classes.js';

/** A record's values, spelt as the database's are. */
function valuesOf(book: BookRecord) {
  return structuredClone({
    title: book.title,
    subtitle: book.subtitle,
    price: book.price === null ? null : Number(book.price).toFixed(2),
    publishedOn: book.publishedOn?.toISOString().slice(0, 10) ?? null,
    topics: book.topics,
    details: book.details,
    chapters: book.chapters.map(({ id, heading, pages }) => ({ id, heading, pages })),
  });
}

const fields = ['title', 'subtitle', 'price', 'publishedOn', 'topics', 'details'] as const;
type Field = (typeof fields)[number];

/** One user with one record, on a network that loses answers. It knows what was typed, and what is stored. */
export class EditingSession {
  /** The fields that were edited, and that the next successful save has to store. */
  private readonly typed = new Set<Field>();
  private readonly typedHeadings = new Set<string>();
  /** The record as of the server's last answer. */
  private told: Pick<BookFields, Field>;
  /** The server has taken a write that the record has had no answer to. */
  private hasMissedAnswer = false;
  /** The record was rolled back after that, so it is clean without knowing what the server holds. */
  private isBehind = false;
  /** What a view would show that redraws when `watch` reports a change, and after the user's own edits. */
  private shown: unknown;
  private stopWatching?: () => void;
  private serial = 0;
  comparisons = 0;

  constructor(
    private book: BookRecord,
    private readonly classes: BookClasses,
    private readonly server: TestServer,
    private readonly lose: (loss: Loss | undefined) => void,
    private readonly pick: <Item>(items: readonly Item[]) => Item,
  ) {
    this.told = this.heard();
    this.shown = valuesOf(book);
    this.hold(book);
  }

  private hold(book: BookRecord): void {
    this.stopWatching?.();
    this.book = book;
    this.stopWatching = watch(book, () => (this.shown = valuesOf(book)));
  }

  private heard() {
    const { title, subtitle, price, publishedOn, topics, details } = this.book;
    this.typed.clear();
    this.typedHeadings.clear();
    this.hasMissedAnswer = this.isBehind = false;
    return (this.told = structuredClone({ title, subtitle, price, publishedOn, topics, details }));
  }

  edit(): void {
    const { book, pick } = this;
    const serial = ++this.serial;
    const field = pick(fields);
    const edits: Record<Field, (() => unknown)[]> = {
      title: [() => (book.title = `Title ${serial}`), () => (book.title = pick(['', `Other ${serial}`]))],
      subtitle: [() => (book.subtitle = `Subtitle ${serial}`), () => (book.subtitle = null)],
      price: [() => (book.price = `${serial}.10`), () => (book.price = null)],
      publishedOn: [
        () => (book.publishedOn = new Date(Date.UTC(2030, 0, serial))),
        () => (book.publishedOn = null),
      ],
      topics: [
        () => book.topics.push(`topic ${serial}`),
        () => book.topics.shift(),
        () => (book.topics = []),
      ],
      details: [() => (book.details[pick(['a', 'b'])] = { serial }), () => delete book.details.a],
    };
    pick(edits[field])();
    this.noteTyped(field);
  }

  /** Types the server's last value again. After a lost answer, that may not be what the server holds. */
  setBack(): void {
    const field = this.pick([...this.typed, 'title' as const]);
    Object.assign(this.book, { [field]: structuredClone(this.told[field]) });
    this.noteTyped(field);
  }

  private noteTyped(field: Field): void {
    this.shown = valuesOf(this.book);
    // To a record that is behind, typing the value that it has is no change.
    const isNoChange = JSON.stringify(this.book[field]) === JSON.stringify(this.told[field]);
    if (this.isBehind && isNoChange) this.typed.delete(field);
    else this.typed.add(field);
  }

  editChapters(): void {
    const { book, pick } = this;
    const heading = `Heading ${++this.serial}`;
    const kept = book.chapters.filter((chapter) => !Reflect.get(chapter, 'isRemoved'));
    const chapter = pick([undefined, ...kept.slice(0, 3)]);
    if (chapter) this.typedHeadings.delete(chapter.heading);
    if (chapter && pick([true, false])) removeChapter(this.classes, book, book.chapters.indexOf(chapter));
    else {
      if (chapter) chapter.heading = heading;
      else book.chapters.push({ heading, pages: this.serial });
      this.typedHeadings.add(heading);
    }
    this.shown = valuesOf(book);
  }

  /** Carries on with a copy. Spoiling the original must not reach it. */
  switchToCopy(): void {
    const original = this.book;
    const before = [valuesOf(original), original.isDirty];
    this.hold(copyOf(original));
    original.topics.push('spoilt');
    for (const chapter of original.chapters) chapter.heading = 'Spoilt';
    expect([valuesOf(this.book), this.book.isDirty]).toEqual(before);
  }

  /** Another client changes the book, and the server's JSON arrives as a webhook would bring it. */
  async mergeWebhook(): Promise<void> {
    const { book, server } = this;
    const [wanted, edited] = [valuesOf(book), fields.filter((field) => field in book.changes)];
    server.database.update(book.id, { subtitle: `Theirs ${++this.serial}` });
    const response = await fetch(`${server.baseUrl}/books/${String(book.id)}/`);

    mergeWire(book, await response.json());

    for (const field of fields) {
      expect(valuesOf(book)[field], field).toEqual((edited.includes(field) ? wanted : this.stored())[field]);
      if (!edited.includes(field)) this.typed.delete(field);
    }
    const { title, subtitle, price, publishedOn, topics, details } = copyOf(book).rollback();
    this.told = { title, subtitle, price, publishedOn, topics, details };
    this.isBehind = false;
  }

  rollback(): void {
    this.book.rollback();
    expect(this.book).toMatchObject(this.told);
    this.typed.clear();
    this.typedHeadings.clear();
    this.isBehind = this.hasMissedAnswer;
  }

  async reload(): Promise<void> {
    const reloading = this.book.reload();
    expect(statusOf(this.book)).toMatchObject({ isLoading: true, isSaving: false });
    await reloading;
    expect(this.book.isDirty).toBe(false);
    this.heard();
  }

  async reloadAfterAnotherClient(): Promise<void> {
    this.server.database.update(this.book.id, { subtitle: `Theirs ${++this.serial}`, details: '{}' });
    await this.reload();
  }

  async save(): Promise<void> {
    const { book } = this;
    const [wanted, before, wasDirty] = [valuesOf(book), this.stored(), book.isDirty];
    let isSaved;
    try {
      isSaved = await book.save();
    } catch (error) {
      // Rails refuses to touch a row that an unanswered write has removed. Only a reload can mend that.
      if (!(error instanceof NotFoundError && this.hasMissedAnswer && this.classes.removeChapter))
        throw error;
      expect(valuesOf(book)).toEqual(wanted);
      return this.reload();
    }
    expect(isSaved).toBe(wanted.title !== '');
    const stored = this.stored();
    if (!isSaved) {
      expect([valuesOf(book), stored]).toEqual([wanted, before]);
      return;
    }
    for (const field of this.typed) expect(stored[field], field).toEqual(wanted[field]);
    expect(stored.chapters.map(({ heading }) => heading)).toEqual(
      expect.arrayContaining([...this.typedHeadings]),
    );
    expect([book.isDirty, statusOf(book).error]).toEqual([false, undefined]);
    if (wasDirty) this.heard();
  }

  async saveAndLose(): Promise<void> {
    if (!this.book.isDirty) return;
    const wanted = valuesOf(this.book);
    const loss = this.pick(losses);
    this.lose(loss);
    const saving = this.book.save();
    expect(statusOf(this.book).isSaving).toBe(true);
    await expect(saving).rejects.toThrow(NetworkError);
    expect(statusOf(this.book).error).toBeInstanceOf(NetworkError);
    expect([valuesOf(this.book), this.book.isDirty]).toEqual([wanted, true]);
    this.hasMissedAnswer ||= loss !== 'request';
  }

  private stored() {
    const { id, printedAt, cover, ...values } = this.server.database.book(this.book.id)!;
    return values;
  }

  check(): void {
    expect(this.shown, '`watch` missed a change').toEqual(valuesOf(this.book));
    expect(statusOf(this.book)).toMatchObject({ isSaving: false, isLoading: false });
    if (this.book.isDirty || this.isBehind) return;
    expect(valuesOf(this.book), 'the record is clean, and the server holds something else').toEqual(
      this.stored(),
    );
    this.comparisons++;
  }
}
