package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Wraps other views and records every write through them, so that {@code hunch.check} can compare
 * two runs of an iteration.
 */
public final class Recorder extends Views {
  private record Write(ArrayData data, int op, long offset, long operand) {
    @Override
    public String toString() {
      return "%s at byte %d".formatted(Op.describe(op, operand), offset);
    }
  }

  private final Function<ArrayData, View> underlying;
  private final List<Write> writes = new ArrayList<>();

  public Recorder(Function<ArrayData, View> underlying) {
    this.underlying = underlying;
  }

  public void begin() {
    forgetViews();
    writes.clear();
  }

  public List<ArrayData> writtenArrays() {
    return writes.stream().map(Write::data).distinct().toList();
  }

  /**
   * Describes how the writes differ from those of another run; null if they do not. Unless {@code
   * inDetail}, only their number is compared.
   */
  public @Nullable String differenceFrom(Recorder other, boolean inDetail) {
    if (writes.size() != other.writes.size()) {
      return "made %d writes and then %d".formatted(writes.size(), other.writes.size());
    }
    for (int i = 0; inDetail && i < writes.size(); i++) {
      Write first = writes.get(i);
      Write second = other.writes.get(i);
      // Comparing the text makes all NaNs equal.
      if (!first.equals(second)
          && !(first.data().equals(second.data()) && first.toString().equals(second.toString()))) {
        return "wrote %s and then %s".formatted(first, second);
      }
    }
    return null;
  }

  @Override
  protected View create(ArrayData data) {
    View view = underlying.apply(data);
    return new View(data, view.plainReads) {
      @Override
      public long read(long offset, int width, long loaded) {
        return view.read(offset, width, loaded);
      }

      @Override
      public void write(int op, long offset, long operand) {
        writes.add(new Write(data, op, offset, operand));
        view.write(op, offset, operand);
      }
    };
  }
}
