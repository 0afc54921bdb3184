package dev.hunch.programs;

import dev.hunch.ByteArray;
import dev.hunch.DoubleArray;
import dev.hunch.FloatArray;
import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.LongArray;
import dev.hunch.Scratch;
import dev.hunch.TxSegment;
import dev.hunch.programs.Program.Lens;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** What one run of a program captures. Each lens is in the table of its kind, at its own index. */
final class Machine {
  /** The engine does not look through a table this long before the loop starts. */
  private static final int CONCEALING_LENGTH = 100;

  final Hunch hunch;
  final Program program;
  final Set<Long> skipped;
  final LongArray trace;
  final Scratch<long[]> scratch = Scratch.of(() -> new long[1]);
  final List<Long> effects = new ArrayList<>();

  final ByteArray[] bytes;
  final IntArray[] ints;
  final LongArray[] longs;
  final FloatArray[] floats;
  final DoubleArray[] doubles;
  final TxSegment[] segments;

  private final List<MemorySegment> stores = new ArrayList<>();

  Machine(Hunch hunch, Arena arena, Program program, Set<Long> skipped) {
    this.hunch = hunch;
    this.program = program;
    this.skipped = skipped;
    trace = LongArray.allocate(arena, program.rows());
    int length = program.concealed() ? CONCEALING_LENGTH : program.lenses().size();
    bytes = new ByteArray[length];
    ints = new IntArray[length];
    longs = new LongArray[length];
    floats = new FloatArray[length];
    doubles = new DoubleArray[length];
    segments = new TxSegment[length];
    for (int i = 0; i < program.stores().size(); i++) {
      MemorySegment store = allocate(arena, program.stores().get(i));
      stores.add(store.copyFrom(MemorySegment.ofBuffer(program.initial(i))));
    }
    for (int i = 0; i < program.lenses().size(); i++) {
      wrap(i, program.lenses().get(i));
    }
  }

  Outcome outcome(String ending) {
    return new Outcome(
        ending,
        Arrays.stream(trace.toArray()).boxed().toList(),
        effects,
        stores.stream().map(s -> ByteBuffer.wrap(s.toArray(ValueLayout.JAVA_BYTE))).toList());
  }

  private static MemorySegment allocate(Arena arena, Program.Store store) {
    return switch (store.backing()) {
      case OFF_HEAP -> arena.allocate(store.bytes(), Long.BYTES);
      case BYTES -> MemorySegment.ofArray(new byte[store.bytes()]);
      case INTS -> MemorySegment.ofArray(new int[store.bytes() / Integer.BYTES]);
      case DOUBLES -> MemorySegment.ofArray(new double[store.bytes() / Double.BYTES]);
    };
  }

  private void wrap(int index, Lens lens) {
    MemorySegment slice =
        stores.get(lens.store()).asSlice(lens.offset(), (long) lens.length() * lens.type().width);
    MemorySegment memory = lens.readOnly() ? slice.asReadOnly() : slice;
    if (lens.segment()) {
      segments[index] = TxSegment.wrap(memory);
      return;
    }
    switch (lens.type()) {
      case INT -> ints[index] = IntArray.wrap(memory);
      case LONG -> longs[index] = LongArray.wrap(memory);
      case FLOAT -> floats[index] = FloatArray.wrap(memory);
      case DOUBLE -> doubles[index] = DoubleArray.wrap(memory);
      default -> bytes[index] = ByteArray.wrap(memory);
    }
  }
}
