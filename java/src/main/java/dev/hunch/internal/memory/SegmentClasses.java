package dev.hunch.internal.memory;

import java.lang.foreign.MemorySegment;

/** The JDK's classes of segment, which specialised code cannot name, as constants for the JIT. */
public final class SegmentClasses {
  public static final Class<?> NATIVE = MemorySegment.NULL.getClass();

  // Over a Java array of each type.
  public static final Class<?> BYTE = MemorySegment.ofArray(new byte[0]).getClass();
  public static final Class<?> INT = MemorySegment.ofArray(new int[0]).getClass();
  public static final Class<?> LONG = MemorySegment.ofArray(new long[0]).getClass();
  public static final Class<?> FLOAT = MemorySegment.ofArray(new float[0]).getClass();
  public static final Class<?> DOUBLE = MemorySegment.ofArray(new double[0]).getClass();

  private SegmentClasses() {}
}
