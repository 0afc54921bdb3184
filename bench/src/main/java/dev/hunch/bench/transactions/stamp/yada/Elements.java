package dev.hunch.bench.transactions.stamp.yada;

import java.util.Arrays;

/**
 * A stack of elements to refine. An entry is a half-edge, with the corners that its triangle had
 * when it was found to be bad. The corners give the new vertex without a read of the mesh, and
 * later show whether the triangle still exists. The element is that triangle or, if the entry is so
 * marked, the segment.
 */
final class Elements {
  /** Words for each element. */
  static final int WIDTH = 2;

  long[] words = new long[64 * WIDTH];
  int length;

  boolean isEmpty() {
    return length == 0;
  }

  void pushTriangle(int edge, int from, int to, int apex) {
    push(Cell.of(apex, edge, false), from, to);
  }

  void pushSegment(int edge, int from, int to, int apex) {
    push(Cell.of(apex, edge, true), from, to);
  }

  void pushAll(Elements others) {
    reserve(others.length);
    System.arraycopy(others.words, 0, words, length, others.length);
    length += others.length;
  }

  void pop() {
    length -= WIDTH;
  }

  boolean topIsSegment() {
    return Cell.isSegment(words[length - 2]);
  }

  int topEdge() {
    return Cell.twin(words[length - 2]);
  }

  int topApex() {
    return Cell.apex(words[length - 2]);
  }

  int topFrom() {
    return (int) (words[length - 1] >>> 32);
  }

  int topTo() {
    return (int) words[length - 1];
  }

  private void push(long head, int from, int to) {
    reserve(WIDTH);
    words[length++] = head;
    words[length++] = (long) from << 32 | to;
  }

  private void reserve(int more) {
    if (length + more > words.length) {
      words = Arrays.copyOf(words, 2 * (length + more));
    }
  }
}
