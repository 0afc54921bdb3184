package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Views that pass everything on to others, and keep a list of the writes. */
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
   * How the writes differ from another run's, in their number or in detail; null if they do not.
   */
  public @Nullable String differenceFrom(Recorder other, boolean inDetail) {
    if (writes.size() != other.writes.size()) {
      return "made %d writes and then %d".formatted(writes.size(), other.writes.size());
    }
    for (int i = 0; inDetail && i < writes.size(); i++) {
      Write first = writes.get(i);
      Write second = other.writes.get(i);
      // As text, every NaN is the same.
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
