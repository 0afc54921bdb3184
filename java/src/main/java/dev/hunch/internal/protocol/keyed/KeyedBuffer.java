package dev.hunch.internal.protocol.keyed;

import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.buffer.WordCopies;
import dev.hunch.internal.memory.Region;

/** One journal's copies of the words of one {@link KeySpace}, and its views of them. */
final class KeyedBuffer {
  final KeySpace space;
  final WordCopies copies;

  private final KeyedJournal journal;

  KeyedBuffer(KeyedJournal journal, KeySpace space, BufferPool pool) {
    this.journal = journal;
    this.space = space;
    this.copies =
        new WordCopies(
            space.group.span, (offset, width) -> journal.load(space, offset, width), pool);
  }

  View viewOf(Region region) {
    long start = space.group.span.offsetOf(region);
    boolean readOnly = region.readOnly;
    return new View(region, false) {
      @Override
      public long read(long offset, int width, long loaded) {
        return journal.read(KeyedBuffer.this, start + offset, width, loaded);
      }

      @Override
      public void write(int op, long offset, long operand) {
        if (readOnly) {
          // Left to the head, which gets the JDK's own exception.
          throw Running.abandon();
        }
        journal.write(KeyedBuffer.this, op, start + offset, operand);
      }
    };
  }

  /** Tells the protocol of every word that a write-back will change. */
  void reportWrites(KeyedProtocol<?> protocol) {
    for (int word = 0; word < copies.count(); word++) {
      if (copies.isChanged(word)) {
        space.announceWriter(protocol.writer());
        protocol.aboutToWrite(space.keyOf(copies.offsetOf(word)));
      }
    }
  }
}
