package dev.hunch.programs;

import dev.hunch.programs.Program.Lens;
import dev.hunch.programs.Step.Verb;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The oracle's stores, read and written a byte at a time. */
final class PlainMemory {
  final List<ByteBuffer> stores;

  /** The reductions that are left out, as they would compute a NaN in punned memory. */
  final Set<Long> skipped = new HashSet<>();

  private final Set<Cell> computedNans = new HashSet<>();
  private final List<OldValue> oldValues = new ArrayList<>();

  private record Cell(int store, int offset, Type type) {}

  private record OldValue(Cell cell, ByteBuffer bytes, boolean computedNan) {}

  PlainMemory(Program program) {
    stores = IntStream.range(0, program.stores().size()).mapToObj(program::initial).toList();
  }

  /** Returns the state after the access. */
  long access(Step step, Lens lens, int index, long state) {
    // A segment refuses a write before it looks at the offset, and an array after.
    if (lens.segment() && lens.readOnly() && !step.verb().reads()) {
      throw new IllegalArgumentException();
    }
    if (index < 0 || index + step.count() > lens.length()) {
      throw new IndexOutOfBoundsException();
    }
    long after = state;
    for (int i = 0; i < step.count(); i++) {
      Type type = lens.type();
      Cell cell = new Cell(lens.store(), lens.offset() + (index + i) * type.width, type);
      switch (step.verb()) {
        case GET, BARE_GET, COPY_OUT, BARE_COPY_OUT ->
            after = lens.observe(after, load(stores, cell, lens.bigEndian()));
        case SET, BARE_SET, FILL, BARE_FILL -> store(lens, cell, type.value(state));
        case COPY_IN, BARE_COPY_IN -> store(lens, cell, type.value(Step.mix(state, i)));
        default -> reduce(step, lens, cell, state);
      }
    }
    return after;
  }

  /** How many writes can be undone. */
  int writes() {
    return oldValues.size();
  }

  void keepWrites() {
    oldValues.clear();
  }

  void undoTo(int writes) {
    while (oldValues.size() > writes) {
      OldValue old = oldValues.removeLast();
      stores.get(old.cell().store()).put(old.cell().offset(), old.bytes().array());
      if (old.computedNan()) {
        computedNans.add(old.cell());
      } else {
        computedNans.remove(old.cell());
      }
    }
  }

  /** Where this memory holds a computed NaN, takes the payload of a NaN in the other. */
  void adoptComputedNans(List<ByteBuffer> other) {
    for (Cell cell : computedNans) {
      if (cell.type().isNan(load(other, cell, false))) {
        stores
            .get(cell.store())
            .put(cell.offset(), other.get(cell.store()), cell.offset(), cell.type().width);
      }
    }
  }

  private void reduce(Step step, Lens lens, Cell cell, long state) {
    Verb verb = step.verb();
    long old = load(stores, cell, false);
    long operand = cell.type().value(state);
    long result =
        switch (cell.type()) {
          case DOUBLE -> reduceDouble(verb, old, Double.longBitsToDouble(operand));
          case FLOAT -> reduceFloat(verb, old, Float.intBitsToFloat((int) operand), state);
          default -> reduceWhole(verb, old, operand);
        };
    boolean nan = cell.type().isNan(result);
    if (nan && !lens.blursNan()) {
      skipped.add(step.nameIn(state));
      return;
    }
    store(lens, cell, result);
    if (nan) {
      computedNans.add(cell);
    }
  }

  private static long reduceDouble(Verb verb, long bits, double operand) {
    double old = Double.longBitsToDouble(bits);
    return Double.doubleToRawLongBits(
        switch (verb) {
          case MULTIPLY -> old * operand;
          case MIN -> Math.min(old, operand);
          case MAX -> Math.max(old, operand);
          default -> old + operand;
        });
  }

  private static long reduceFloat(Verb verb, long bits, float operand, long state) {
    float old = Float.intBitsToFloat((int) bits);
    return Float.floatToRawIntBits(
        switch (verb) {
          case ADD -> old + operand;
          case ADD_DOUBLE -> (float) (old + Type.real(state));
          case MULTIPLY -> old * operand;
          case MIN -> Math.min(old, operand);
          default -> Math.max(old, operand);
        });
  }

  private static long reduceWhole(Verb verb, long old, long operand) {
    return switch (verb) {
      case MULTIPLY -> old * operand;
      case MIN -> Math.min(old, operand);
      case MAX -> Math.max(old, operand);
      default -> old + operand;
    };
  }

  private static long load(List<ByteBuffer> stores, Cell cell, boolean bigEndian) {
    long bits = 0;
    for (int i = cell.type().width - 1; i >= 0; i--) {
      byte next = stores.get(cell.store()).get(positionOf(cell, i, bigEndian));
      bits = i == cell.type().width - 1 ? next : bits << Byte.SIZE | (next & 0xFF);
    }
    return cell.type() == Type.BOOLEAN && bits != 0 ? 1 : bits;
  }

  private void store(Lens lens, Cell cell, long value) {
    if (lens.readOnly()) {
      throw new IllegalArgumentException();
    }
    byte[] old = new byte[cell.type().width];
    stores.get(cell.store()).get(cell.offset(), old);
    oldValues.add(new OldValue(cell, ByteBuffer.wrap(old), computedNans.remove(cell)));
    long bits = cell.type() == Type.BOOLEAN ? value & 1 : value;
    for (int i = 0; i < cell.type().width; i++) {
      stores
          .get(cell.store())
          .put(positionOf(cell, i, lens.bigEndian()), (byte) (bits >> (Byte.SIZE * i)));
    }
  }

  private static int positionOf(Cell cell, int significance, boolean bigEndian) {
    return cell.offset() + (bigEndian ? cell.type().width - 1 - significance : significance);
  }
}
