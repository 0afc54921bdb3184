package dev.hunch.sources;

/** A function whose class may change from call to call. */
public interface Op {
  int apply(int value);

  default int twice(int value) {
    return apply(value) + apply(value + 1);
  }

  /** Harmless. */
  record Plus(int amount) implements Op {
    @Override
    public int apply(int value) {
      return value + amount;
    }
  }

  /** Harmless unless the loop writes those cells. */
  final class Peek implements Op {
    private final int[] cells;

    Peek(int[] cells) {
      this.cells = cells;
    }

    @Override
    public int apply(int value) {
      return cells[value + 1];
    }
  }

  /** Remembers the order of its calls, even of those that seem only to read. */
  final class Counting implements Op {
    private int calls;

    @Override
    public int apply(int value) {
      calls = calls * 31 + value;
      return calls;
    }

    @Override
    public String toString() {
      return Integer.toString(calls++);
    }

    @Override
    public int hashCode() {
      return calls++;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Counting counting && counting.calls == calls;
    }
  }
}
